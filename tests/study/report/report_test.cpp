// The files that --out writes, and the figures in them.
#include <cmath>
#include <csignal>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include <sys/stat.h>

#include "answers/curve.hpp"
#include "answers/trace.hpp"
#include "output/tables.hpp"
#include "read/read.hpp"
#include "report/clock.hpp"
#include "study/read/saving.hpp"
#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(report_test)

using namespace lindley;
using namespace lindley::study_impl;
using namespace lindley::test;

const Arguments quick_search{"optimize", study("warfarin"), "--tolerance", "0.02"};
const Arguments quick_rating{"evaluate", study("warfarin"), "--samples", "100"};

Json without(Json json, const std::vector<std::string>& keys) {
  for (const std::string& key : keys) json.erase(key);
  return json;
}

/// Of a table with no quotes before the cells of interest.
std::vector<std::vector<std::string>> csv_rows(const std::string& path) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(replaced(file_text(path), "\r", ","));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

BOOST_AUTO_TEST_CASE(a_report_changes_no_number_and_its_record_alone_repeats_the_run) {
  const std::vector<Arguments> runs{
      {"optimize", "--tolerance", "0.02", "--set", "design.samples=3", "--set",
       "dose.amt={min=10, max=80}"},
      {"evaluate", "--gradient", "--samples", "300", "--times", "0.1,7", "--set",
       "design.min_gap=100"},
      {"compare", "--samples", "300", "--times", "0.30000000000000004"},
      {"sweep", "--from", "2", "--to", "3", "--tolerance", "0.03", "--set",
       "parameters.V.omega2=0.031"},
      {"diagnose", "--levels", "3", "--samples", "60"}};
  for (const Arguments& own : runs) {
    BOOST_TEST_INFO_SCOPE(own.front());
    ScratchFolder folder;
    const std::string file = folder.write("s.toml", file_text(study("warfarin")));
    const std::string table = folder.write("t.csv", "TIME;AMT\n0;55,5\n");
    const Arguments command =
        own + Arguments{"--seed", "18446744073709551615", "--table", table, file};
    const Json plain = timeless(run_json(command));
    BOOST_TEST(timeless(run_json(command + Arguments{"--out", folder / "a/b"})) == plain);
    const Json record = Json::parse(file_text(folder / "a/b/result.json"));
    BOOST_TEST(without(timeless(record), {"study", "options", "build", "files"}) == plain);

    std::filesystem::remove(file);
    std::filesystem::remove(table);
    const Finished again = run(
        {"repeat", folder / "a/b/result.json", "--json", "--threads", "3", "--out", folder / "c"});
    check_holds(again.err, "bit for bit");
    BOOST_TEST(timeless(Json::parse(again.out)) == plain);
    BOOST_TEST(file_text(folder / "c/design.csv") == file_text(folder / "a/b/design.csv"));
  }
}

BOOST_AUTO_TEST_CASE(a_record_that_was_changed_is_noticed) {
  ScratchFolder folder;
  run_json({"evaluate", study("transit"), "--samples", "50", "--set", "method.estimator=nested",
            "--out", folder / "a"});
  const std::string text = file_text(folder / "a/result.json");
  const auto repeat = [&](const std::string& from, const std::string& to) {
    return run({"repeat", folder.write("r.json", replaced(text, from, to))}).err;
  };
  check_holds(repeat("\n", "\r\n"), "bit for bit");
  check_holds(repeat("\"amt\": 200", "\"amt\": 201"), "r.json in eig");
  check_holds(repeat("\"amt\": 200", "\"amt\": -2"), "r.json: dose[1].amt = -2: must be positive");
  check_holds(repeat("\"format\": 1", "\"format\": 2"), "reads only format 1");
  check_holds(repeat("\"samples\"", "\"out\""), "options.out: unknown key");
  check_holds(repeat("\"evaluate\"", "\"init\""), "command: must be");
  check_holds(repeat("\"study\"", "\"other\""), "must be a result.json");
  check_holds(repeat("}", ""), "is not a valid result.json");
}

BOOST_AUTO_TEST_CASE(the_tables_hold_the_design_and_the_way_to_it) {
  ScratchFolder folder;
  // The search sees the bolus at 12 as a wide hole in time, which must not show in the trace.
  const Json result = run_json(
      {"optimize", study("infusion-steady-state"), "--set", "dose=[{amt=1000, ii=12, addl=1}]",
       "--set", "design.window=[0, 24]", "--tolerance", "0.02", "--out", folder / ""});
  const auto design = csv_rows(folder / "design.csv");
  const auto trace = csv_rows(folder / "trace.csv");
  BOOST_TEST_REQUIRE(design.size() == 4U);
  BOOST_TEST_REQUIRE(trace.size() == result.at("iterations").get<std::size_t>() + 2);
  for (std::size_t j = 0; j < 3; ++j) {
    BOOST_TEST(std::stod(design[j + 1][2]) == result.at("times").at(j));
    BOOST_TEST(std::stod(design[j + 1][4]) == result.at("windows").at(j).at(1));
    BOOST_TEST(std::stod(trace[1][4 + j]) == result.at("start").at("times").at(j));
    BOOST_TEST(std::stod(trace.back()[4 + j]) == result.at("times").at(j));
  }
  for (std::size_t i = 1; i < trace.size(); ++i) BOOST_TEST(std::stod(trace[i][6]) <= 24);
  check_estimate(std::stod(trace.back()[2]),
                 std::hypot(std::stod(trace.back()[3]), result.at("eig_se").get<double>()),
                 result.at("eig"), 0);
  const Json read_back = run_json({"check", study("warfarin"), "--table", folder / "design.csv"});
  BOOST_TEST(read_back.at("times") == result.at("times"));
}

BOOST_AUTO_TEST_CASE(a_long_trace_is_thinned_evenly) {
  Trace trace;
  for (std::uint64_t iteration = 1; iteration <= 100'000; ++iteration) {
    if (trace.wants(iteration)) trace.add({iteration, {1.0}});
  }
  BOOST_TEST(trace.steps.size() == 100'000U / 128);
  for (std::size_t i = 0; i < trace.steps.size(); ++i)
    BOOST_TEST(trace.steps[i].iteration == 128 * (i + 1));
}

BOOST_AUTO_TEST_CASE(a_formula_in_a_title_stays_text_in_the_csv) {
  ScratchFolder folder;
  run_json(quick_rating +
           Arguments{"--set", "title='=1+1'", "--set", "units.time=@x,y", "--out", folder / ""});
  check_holds(file_text(folder / "design.csv"), ",\"'=1+1\"\r\n");
  check_holds(file_text(folder / "design.csv"), ",\"'@x,y\",");
}

BOOST_AUTO_TEST_CASE(a_private_file_stays_private_when_it_is_replaced) {
  namespace fs = std::filesystem;
  ScratchFolder folder;
  const std::string file = folder.write("s.toml", "mine");
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, owner_only);
  BOOST_TEST(run({"init", file, "--force"}).status == 0);
  BOOST_TEST((fs::status(file).permissions() == owner_only));
}

BOOST_AUTO_TEST_CASE(only_the_files_of_an_earlier_run_are_replaced_unasked) {
  ScratchFolder folder;
  const Arguments out{"--out", folder / ""};
  folder.write("notes.txt", "mine");
  run_json(quick_search + out);
  BOOST_TEST(folder.listing() == "design.csv notes.txt report.html result.json trace.csv ");
  run_json(quick_rating + out);
  BOOST_TEST(folder.listing() == "design.csv notes.txt report.html result.json ");

  for (const char* name : {"design.csv", "result.json"}) {
    folder.write(name, "mine");
    const Finished refused = run(quick_rating + out);
    BOOST_TEST(refused.status == 2);
    check_holds(refused.err, "--force");
    BOOST_TEST(file_text(folder / name) == "mine");
    run_json(quick_rating + out + Arguments{"--force"});
    BOOST_TEST(file_text(folder / name) != "mine");
  }
  folder.write("design.csv", "mine");
  run_json(Arguments{"repeat", folder / "result.json", "--force"} + out);
  BOOST_TEST(file_text(folder / "design.csv") != "mine");
}

BOOST_AUTO_TEST_CASE(an_unwritable_folder_is_refused_before_the_computation) {
  ScratchFolder folder;
  const std::string file = folder.write("file", "");
  std::filesystem::create_directories(folder / "taken/report.html");
  for (const std::string& out : {file, file + "/below", folder / "taken"}) {
    // This many samples would take hours.
    const Finished refused =
        run({"evaluate", study("ryan"), "--samples", "1e10", "--out", out, "--force"});
    BOOST_TEST(refused.status == 2);
    check_holds(refused.err, "cannot be written");
  }
  BOOST_TEST(run({"evaluate", "missing.toml", "--out", folder / "new"}).status == 2);
  BOOST_TEST(folder.listing() == "file taken ");
}

Finished interrupted_search(const Arguments& options) {
  Process process(Arguments{"optimize", study("ryan-goda2022"), "--set", "method.iterations=1e9",
                            "--set", "method.outer_samples=2e4", "--threads", "3"} +
                  options);
  BOOST_TEST_REQUIRE(process.wait_for_threads(3));
  process.send(SIGINT);
  return process.finish();
}

BOOST_AUTO_TEST_CASE(an_interrupted_run_leaves_a_report_that_says_so) {
  ScratchFolder folder;
  BOOST_TEST(interrupted_search({"--out", folder / ""}).status == 130);
  check_holds(file_text(folder / "report.html"), "the run was interrupted");
}

BOOST_AUTO_TEST_CASE(an_interrupted_run_replaces_nothing) {
  ScratchFolder folder;
  const Arguments out{"--out", folder / ""};
  run_json(quick_rating + out);
  const std::string finished = file_text(folder / "result.json");
  check_holds(interrupted_search(out).err, "the report is " + folder / "run-2/report.html");
  check_holds(interrupted_search(out + Arguments{"--force"}).err, "run-3/report.html");
  BOOST_TEST(file_text(folder / "result.json") == finished);
  BOOST_TEST(folder.listing() == "design.csv report.html result.json run-2 run-3 ");
  BOOST_TEST(folder.listing("run-2") == "design.csv report.html result.json trace.csv ");
}

BOOST_AUTO_TEST_CASE(a_file_that_is_edited_during_a_run_is_kept) {
  ScratchFolder folder;
  run_json(quick_rating + Arguments{"--out", folder / ""});
  // The run has checked the folder when it opens this pipe, and waits there for its study.
  BOOST_TEST_REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  Process process({"evaluate", folder / "pipe", "--samples", "100", "--out", folder / ""});
  {
    std::ofstream pipe(folder / "pipe");
    folder.write("design.csv", "mine");
    pipe << file_text(study("ryan"));
  }
  check_holds(process.finish().err, "run-2/report.html");
  BOOST_TEST(file_text(folder / "design.csv") == "mine");
}

BOOST_AUTO_TEST_CASE(a_curve_that_cannot_be_drawn_does_not_lose_the_result) {
  ScratchFolder folder;
  const Finished finished = run({"evaluate", study("emax"), "--set", "design.window=[-5, 200]",
                                 "--samples", "100", "--out", folder / ""});
  BOOST_TEST(finished.status == 0);
  check_holds(finished.err, "the report lacks the curve: the model is not finite at time -5");
  check_holds(file_text(folder / "report.html"), "the report lacks the curve");
}

// After a bolus, log c = log(dose / V) - ke t, which is normal if only V is uncertain.
BOOST_AUTO_TEST_CASE(the_curve_and_its_band_are_those_of_the_closed_form) {
  const std::vector<Override> bolus{{"model.absorption", "none"},
                                    {"parameters", "{ke=0.1, V={median=20, omega=0.3}}"},
                                    {"dose", "[{amt=400, ii=7, addl=1}]"}};
  const Protocol given = read_study(study("ryan"), Use::evaluation, bolus);
  std::vector<std::string> doubts;
  const Curve curve = whole_curve(given, given.design.times, doubts);
  const auto typical = [](double t) {
    return 20 * (std::exp(-0.1 * t) + (t >= 7 ? std::exp(0.7 - 0.1 * t) : 0));
  };
  const double error = 0.3 * std::sqrt(0.05 * 0.95 / band_subjects) / 0.10314;  // of a percentile
  BOOST_TEST((curve.front().time == 0 && curve.back().time == 24));
  for (std::size_t j = 1; j < curve.size(); ++j) {
    const CurvePoint& point = curve[j];
    BOOST_TEST(point.typical == typical(point.time), boost::test_tools::tolerance(1e-12));
    check_estimate(std::log(point.upper / point.typical), error, 1.64485 * 0.3, 0);
    check_estimate(std::log(point.lower / point.typical), error, -1.64485 * 0.3, 0);
    if (point.time == 7) BOOST_TEST(curve[j - 1].time > 6.99);  // the jump is drawn upright
  }
}

BOOST_AUTO_TEST_CASE(no_more_than_all_is_said_to_be_kept) {
  const auto said = [](double kept, double se) {
    const KeptShare share = kept_share({{}, kept, se, {}});
    return share.figure + share.remark;
  };
  BOOST_TEST(said(0.9945, 0.002) == "99.45 ± 0.20%");
  BOOST_TEST(said(1.0007, 0.002) == "100.00 ± 0.20%");
  BOOST_TEST(said(1, 0) == "100%");
  check_holds(said(1.01, 0.002), "100%; slipping even adds 1.00 ± 0.20%");
}

/// Of "1 h 30 min", or of the ends of "1 h to 2 h".
std::vector<double> seconds_of(const std::string& text) {
  std::vector<double> totals{0};
  std::istringstream words(text);
  for (std::string number, unit; words >> number;) {
    if (number == "to") {
      totals.push_back(0);
    } else if (words >> unit) {
      totals.back() += std::stod(number) * (unit == "h" ? 3600 : unit == "min" ? 60 : 1);
    }
  }
  return totals;
}

BOOST_AUTO_TEST_CASE(clock_times_stay_within_their_windows) {
  const ClockTimes trough = on_the_clock({23.999, 1, Interval{22.51, 23.999}}, 3600);
  BOOST_TEST(trough.time == "23 h 59 min");
  BOOST_TEST(trough.window == "22 h 31 min to 23 h 59 min");
  BOOST_TEST(on_the_clock({23.99999}, 3600).time == "23 h 59 min 59 s");
  BOOST_TEST(on_the_clock({1.0 / 12}, 3600).time == "5 min");
  BOOST_TEST(on_the_clock({-1.5}, 3600).time == "−1 h 30 min");
  BOOST_TEST(on_the_clock({90}, 60).time == "1 h 30 min");
  BOOST_TEST(on_the_clock({2.25}, 86400).time == "2 d 6 h");

  Chance chance(5);
  const auto length = [&] {
    return std::pow(10, static_cast<double>(chance.below(6000)) / 1000 - 4);
  };
  for (int trial = 0; trial < 1000; ++trial) {
    const double first = length();
    const double time = first + length();
    const double last = time + length();
    const ClockTimes spelt = on_the_clock({time, 1, Interval{first, last}}, 3600);
    const double seconds = seconds_of(spelt.time).at(0);
    const std::vector<double> ends = seconds_of(spelt.window);
    BOOST_TEST_INFO(spelt.time << " in " << spelt.window);
    BOOST_TEST((std::abs(seconds - 3600 * time) <= 60 && 3600 * first - 1e-3 <= ends.at(0) &&
                ends.at(0) <= seconds && seconds <= ends.at(1) &&
                ends.at(1) <= 3600 * last + 1e-3));
  }
}

BOOST_AUTO_TEST_SUITE_END()
