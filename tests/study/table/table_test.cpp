// NONMEM-style tables: how they are saved, and what their rows mean.
#include <cmath>
#include <string>
#include <vector>

#include "output/echo.hpp"
#include "read/read.hpp"
#include "study/read/saving.hpp"
#include "support/program.hpp"
#include "support/scratch_folder.hpp"
#include "table/with_events.hpp"

BOOST_AUTO_TEST_SUITE(table_test)

using namespace lindley;
using namespace lindley::study_impl;
using namespace lindley::test;
using Cells = std::vector<std::string>;

const std::string intravenous = R"([model]
compartments = 1
absorption = "none"
[parameters]
ke = { median = 0.1, cv = 30 }
V = 10
[[dose]]
amt = 1
[error]
additive_sd = 0.1
[design]
window = [0, 48]
samples = 2
[units]
time = "h"
)";

Protocol with_table(const std::string& bytes, const std::vector<Override>& changes = {}) {
  const EventTable table = read_events(decode(bytes, "t.csv"));
  return read_study(
      with_events(parse_document(intravenous, "s.toml"), table, table.subjects.front(), changes),
      Use::evaluation);
}

/// An empty cell is a missing value.
const std::vector<Cells> clean_rows{
    {"ID", "TIME", "AMT", "EVID", "RATE", "II", "ADDL", "SS", "CMT", "DV"},
    {"7", "0", "1250.5", "1", "500", "12", "2", "1", "1", ""},
    {"7", "0.25", "", "0", "", "", "", "", "1", "3.5"},
    {"7", "1.125", "", "0", "", "", "", "", "1", ""},
    {"7", "30", "1000", "1", "0", "0", "0", "0", "1", ""},
    {"7", "31", "", "2", "", "", "", "", "", ""},
    {"7", "47.5", "0", "0", "", "", "", "", "1", ""}};

/// One program's habits, drawn by chance.
struct Dialect {
  explicit Dialect(Chance& chance)
      : separator(chance.among({",", ";", "\t", "  ", " , ", "|"})),
        quote(chance.among({"", "\""})),
        missing(chance.among({".", "NA", separator == "  " ? "." : ""})),
        has_commas(chance.coin() && (!quote.empty() || separator.find(',') == separator.npos)),
        is_grouped(chance.coin() && !quote.empty()) {}

  [[nodiscard]] std::string cell(std::string text) const {
    if (text.empty()) return missing;
    if (has_commas) text = replaced(text, ".", ",");
    if (is_grouped && (text.starts_with("1250") || text == "1000"))
      text.insert(1, has_commas ? "." : ",");
    return quote + text + quote;
  }

  std::string separator, quote, missing;
  bool has_commas, is_grouped;
};

std::string saved_table(Chance& chance) {
  const Dialect dialect(chance);
  const std::size_t rotation = chance.below(10);
  const bool has_row_names = !dialect.quote.empty() && chance.coin();
  std::string text = chance.among({"", "\n", "sep=;\n", "TABLE NO. 1\n", "# time, in hours\n",
                                   "Dose, time and response \xB1 SD\nSampling time\n,,,\n"});
  for (std::size_t r = 0; r < clean_rows.size(); ++r) {
    if (has_row_names && r > 0) text += dialect.cell(std::to_string(r)) + dialect.separator;
    for (std::size_t c = 0; c < 10; ++c) {
      const std::string& cell = clean_rows[r][(c + rotation) % 10];
      text +=
          (c > 0 ? dialect.separator : "") + dialect.cell(r == 0 ? chance.in_any_case(cell) : cell);
    }
    text += chance.among({"\n", "\n", "\n\n", "\n" + dialect.separator + "\n", "\n# a note\n"});
  }
  return chance.saved(text);
}

BOOST_AUTO_TEST_CASE(any_way_to_save_a_table_gives_the_study_that_it_stands_for) {
  const std::vector<Override> typed{
      {"dose", "[{amt=1250.5, rate=500, ii=12, addl=2, ss=true}, {amt=1000, time=30}]"}};
  const Protocol expected =
      read_study(parse_document(intravenous, "s.toml", typed), Use::evaluation);
  Chance chance(3);
  for (int trial = 0; trial < 500; ++trial) {
    const std::string bytes = saved_table(chance);
    BOOST_TEST_INFO_SCOPE(decode(bytes, "").text);
    const Protocol study = with_table(bytes);
    BOOST_TEST(echo(study) == echo(expected));
    BOOST_TEST((study.design.times == std::vector{0.25, 1.125, 47.5}));
  }
}

BOOST_AUTO_TEST_CASE(a_damaged_table_is_read_or_refused) {
  Chance chance(4);
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    try {
      with_table(chance.damaged(saved_table(chance)));
    } catch (const InputError&) {
      ++refused;
    }
  }
  BOOST_TEST((refused > 500 && refused < 1500));
}

BOOST_AUTO_TEST_CASE(a_table_may_hold_only_doses_or_only_times) {
  const Protocol timed = with_table("Time (hr)\n0,5\n2\n");
  BOOST_TEST((timed.design.times == std::vector{0.5, 2.0}));
  BOOST_TEST(timed.doses.at(0).amount.value == 1);
  const Protocol dosed = with_table("#TIME AMT\n3 50\n");
  BOOST_TEST(dosed.design.times.size() == 2U);
  BOOST_TEST(dosed.doses.at(0).time == 3);
  const Protocol changed =
      with_table("TIME,AMT\n0,50\n1,.\n", {{"dose.amt", "7"}, {"design.times", "[9]"}});
  BOOST_TEST((changed.doses.at(0).amount.value == 7 && changed.design.times == std::vector{9.0}));
}

BOOST_AUTO_TEST_CASE(a_table_that_nonmem_wrote_is_read) {
  const EventTable table =
      read_events(decode("TABLE NO.  1\n ID          TIME        AMT         CMT\n"
                         "  1.0000E+00  0.0000E+00  5.0000E+01  0.0000E+00\n"
                         "  2.0000E+00  0.0000E+00  7.0000E+01  0.0000E+00\n"
                         "  2.0000E+00  1.5000E+00  0.0000E+00  1.0000E+00\n",
                         "sdtab"),
                  "2");
  const Subject& subject = table.subjects.at(0);
  BOOST_TEST(
      (subject.doses.at(0).keys.at("amt").number == 70 && subject.samples.at(0).time == 1.5));
  BOOST_TEST(subject.doses.at(0).keys.find("cmt") == nullptr);
}

BOOST_AUTO_TEST_CASE(rows_and_columns_that_are_left_out_are_said) {
  const Protocol study = with_table(
      "C,TIME,AMT,MDV,RACE,NOTE\n,0,5,1,1,\nC,1,.,0,1,\n.,2,.,1,1,\n.,3,.,0,1,\"a,\n\"\"b\"\"\"\n");
  BOOST_TEST((study.design.times == std::vector{3.0}));
  check_holds(study.doubts.at(0), "t.csv:1: these columns are not used: RACE, NOTE");
  check_holds(study.doubts.at(1), "t.csv:4: MDV");
  check_holds(with_table("TIME,AMT\nh,\n1,\n").doubts.at(0), "AMT holds no dose");
}

BOOST_AUTO_TEST_CASE(rows_that_may_mean_something_else_are_said) {
  check_holds(with_table("TIME\n1\n4\n1\n4\n").doubts.at(0), "t.csv:4: TIME goes back");
  check_holds(with_table("TIME,AMT,DV\n0,5,0\n1,5,2.5\n").doubts.at(0),
              "t.csv:3: this row has a DV");
  BOOST_TEST(with_table("TIME,AMT,DV\n0,5,.\n0,7,0.0\n1,.,2\n1,.,2\n").doubts.empty());
}

BOOST_AUTO_TEST_CASE(a_unit_may_be_joined_to_a_heading) {
  for (const std::string header :
       {"Time..h.,AMT..mg.,RATE..mg.h.", "TIME_HR,AMT_mg,RATE_mg_h", "Time/h,Amt mg,Rate mg/h"}) {
    const Protocol study = with_table(header + "\n0,50,20\n3,.,.\n", {{"units.amount", "mg"}});
    BOOST_TEST((study.doses.at(0).amount.value == 50 && study.doses.at(0).rate == 20.0));
    BOOST_TEST((study.design.times == std::vector{3.0} && study.doubts.empty()));
  }
  BOOST_TEST((with_table("TIME_DAYS,TIME\n1,24\n").design.times == std::vector{24.0}));
}

BOOST_AUTO_TEST_CASE(row_names_without_quotes_are_dropped_and_said) {
  const Protocol study = with_table("TIME AMT\n1 0 50\n2 3 NA\n");
  BOOST_TEST((study.doses.at(0).amount.value == 50 && study.design.times == std::vector{3.0}));
  check_holds(study.doubts.at(0), "the first is taken for its number");
}

BOOST_AUTO_TEST_CASE(subjects_are_kept_apart_under_other_headings) {
  for (const std::string heading : {"Subject", "USUBJID", "Patient ID"}) {
    const EventTable table = read_events(decode(heading + ",TIME,AMT\nA,0,5\nB,0,7\n", "t.csv"));
    BOOST_TEST((table.subjects.size() == 2U && table.doubts.empty()));
  }
}

BOOST_AUTO_TEST_CASE(a_written_design_reads_back_with_its_peaks) {
  ScratchFolder folder;
  const Arguments dosed{folder.write("s.toml", intravenous), "--set",
                        "dose=[{amt=100, ii=12, addl=1}]"};
  run_json(Arguments{"evaluate", "--times", "12,0", "--samples", "50", "--out", folder / "a"} +
           dosed);
  const Json back = run_json(Arguments{"check", "--table", folder / "a/design.csv"} + dosed);
  BOOST_TEST(back.at("times").dump() == "[12.0,0.0]");
  BOOST_TEST(back.at("warnings").dump() == "[]");
}

BOOST_AUTO_TEST_CASE(a_rate_of_minus_two_is_the_modelled_duration) {
  const Protocol study = with_table("TIME,AMT,RATE,CMT\n0,5,-2,1\n8,5,0,1\n9,5,2,1\n",
                                    {{"model.absorption", "zero-order"}, {"parameters.D1", "3"}});
  BOOST_TEST(study.doses.at(0).duration.value().value == 3);
  BOOST_TEST(study.doses.at(1).jumps());
  BOOST_TEST(study.doses.at(2).rate.value() == 2);
}

BOOST_AUTO_TEST_CASE(the_order_of_rows_tells_a_trough_from_a_peak) {
  ScratchFolder folder;
  const Json result = run_json(
      {"check", folder.write("s.toml", intravenous), "--table",
       folder.write(
           "t.csv",
           "TIME,AMT,II,ADDL\n0,100,12,1\n0,.,.,.\n12,.,.,.\n24,.,.,.\n24,100,.,.\n24,.,.,.\n")});
  const double left = std::exp(-1.2);  // after 12 hours
  const std::vector expected{10.0, 10 * left, 10 * (left + left * left),
                             10 * (1 + left + left * left)};
  for (std::size_t j = 0; j < expected.size(); ++j) {
    BOOST_TEST(result.at("typical").at(j).get<double>() == expected[j],
               boost::test_tools::tolerance(2e-4));
  }
  check_holds(result.at("warnings").dump(), "t.csv:4: design.times[2] = 12: is read as 11.999");
}

BOOST_AUTO_TEST_CASE(what_could_be_misread_is_refused_with_the_place_and_the_cause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "it is empty"},
      {"TIEM,AMT\n1,2", "needs a header with a column TIME, but it starts with: TIEM,AMT"},
      {"TIME,AMT\n", "has no doses and no samples"},
      {"TIME,time\n1,2", "has two columns TIME"},
      {"TIME,AMT,II,ADL\n0,1,12,3", "column ADL: did you mean ADDL?"},
      {"TIME,Dose\n0,1", "column Dose: did you mean AMT?"},
      {"DATE,TIME\n1/2/2024,1", "dates are not read"},
      {"TIME (min)\n30", "units.time = \"h\": differs from the unit min in t.csv:1"},
      {"TIME,AMT\n(min),mg\n30,.", "differs from the unit min"},
      {"TIME_MIN\n30", "differs from the unit MIN"},
      {"TIME,time_unit\n30,min", "differs from the unit min"},
      {"TIME (h),AMT,DUR (min)\n0,5,30", "differs from the unit min"},
      {"TIME,AMT,RATE..mg.min.\n0,5,30", "differs from the unit min"},
      {"TIME,AMT (g),RATE (mg/h)\n0,5,30", "differs from the unit mg"},
      {"TIME,AMT,II,ADDL\nh,mg,days,-\n0,5,1,3", "differs from the unit days"},
      {"TIME,Dose_mg\n0,5", "did you mean AMT?"},
      {"TIME,AMT_given\n0,5", "column AMT_given: did you mean AMT?"},
      {"WHO,TIME,AMT\n1,0,5\n1,2,.\n2,0,5",
       "t.csv:4: TIME = 0: goes back to the time of an earlier dose"},
      {"TIME,AMT\n1,5,.\n2,5,.", "t.csv:2: has 3 cells"},
      {"TIME,AMT\n#DIV/0!,5\n1,.", "t.csv:2: TIME = #DIV/0!: must be a number"},
      {"TIME,AMT\n#N/A,5\n1,.", "t.csv:2: TIME = #N/A: must be given"},
      {"TIME\n8:30", "t.csv:2: TIME = 8:30: must be a number, not a clock time"},
      {"TIME;AMT\n0;1.000", "t.csv:2: AMT = 1.000: could be 1 or 1000"},
      {"TIME,AMT\n0,\"1,000\"", "could be 1000 or 1"},
      {"TIME;AMT\n0,5;.\n1.5;.", "t.csv:3: TIME = 1.5: must have a decimal comma"},
      {"TIME,AMT\n0,5,.", "t.csv:2: has 3 cells, but the header on line 1 has 2"},
      {"ID TIME AMT\n1 2", "has 2 cells"},
      {"TIME,NOTE\n1,\"a\n2,b", "t.csv:2: a quote is never closed"},
      {"TIME,AMT\n.,5", "TIME = .: must be given"},
      {"TIME\n1\n49", "t.csv:3: design.times[2] = 49: must lie in design.window"},
      {"TIME,AMT,EVID\n0,5,0", "EVID says this is no dose"},
      {"TIME,EVID\n0,1", "AMT = .: must be positive"},
      {"TIME,AMT,EVID\n0,5,4\n9,5,4", "t.csv:3: EVID = 4: would reset"},
      {"TIME,AMT,II,SS\n0,5,.,.\n9,5,12,1", "t.csv:3: SS = 1: would reset"},
      {"TIME,AMT,II,SS\n0,5,24,1\n4,.,.,.\n12,5,24,2", "no sample may come before a dose with SS"},
      {"TIME,AMT,RATE\n0,5,-1", "RATE = -1: must be"},
      {"TIME,AMT,RATE\n0,5,-2", "needs absorption = \"zero-order\""},
      {"TIME,AMT,ADDL\n0,5,2", "t.csv:2: dose[1]: needs ii"},
      {"TIME,AMT,CMT\n0,5,2", "t.csv:2: dose[1].cmt = 2: must be 1"},
      {"TIME,CMT\n1,1\n2,3", "a study observes one quantity"},
      {"TIME,MDV\n1,1", "leaves no sample"},
      {"ID,TIME\n1,1\n,2", "t.csv:3: ID = .: must be given in every row"},
      {"TIME,AMT\n0,.\n0,5", "comes before the bolus at that time"},
      {"TIME\n" + replaced(std::string(10'001, '1'), "1", "1\n"), "at most 10000 samples"},
      {"TIME\n" + replaced(std::string(200'001, '1'), "1", "1\n"), "at most 200000 rows"},
      {"TIME" + std::string(1000, ','), "at most 1000 columns"}};
  for (const auto& it : cases) check_refused([&] { with_table(it.first); }, it.second);
}

BOOST_AUTO_TEST_CASE(subjects_are_chosen_or_compared) {
  ScratchFolder folder;
  const std::string file = folder.write("s.toml", intravenous);
  const std::string table =
      folder.write("t.csv", "ID,TIME,AMT\nA,0,50\nA,1,.\nB,0,50\nB,9,.\nB,20,.\n");
  const auto numbers = [&](const Arguments& arguments) {
    return timeless(run_json(arguments + Arguments{"--samples", "500"})).dump();
  };
  BOOST_TEST(numbers({"evaluate", file, "--table", table, "--id", "B"}) ==
             numbers({"evaluate", file, "--set", "dose.amt=50", "--times", "9,20"}));
  BOOST_TEST(numbers({"compare", file, "--table", table, "--times", "3"}) ==
             numbers({"compare", file, "--set", "dose.amt=50", "--times", "1", "--times", "9,20",
                      "--times", "3"}));
  BOOST_TEST(run_json({"optimize", file, "--table", table, "--id", "B", "--tolerance", "0.02"})
                 .at("start")
                 .at("times")
                 .dump() == "[9.0,20.0]");
  check_holds(run({"evaluate", file, "--table", table}).err, "as with --id A");
  check_holds(run({"evaluate", file, "--table", table, "--id", "C"}).err, "no samples with ID C");
  check_holds(
      run({"compare", file, "--table", table, "--table", folder.write("u.csv", "TIME,AMT\n0,5\n")})
          .err,
      "u.csv:2: these doses differ");
}

BOOST_AUTO_TEST_SUITE_END()
