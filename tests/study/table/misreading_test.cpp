// Tables that could be read as something else: each is read as it was meant, or refused by name.
#include <string>
#include <vector>

#include "read/read.hpp"
#include "study/read/saving.hpp"
#include "support/program.hpp"
#include "table/with_events.hpp"

BOOST_AUTO_TEST_SUITE(misreading_test)

using namespace lindley;
using namespace lindley::study_impl;
using namespace lindley::test;
using Changes = std::vector<Override>;
using Times = std::vector<double>;

const std::string oral = R"([model]
compartments = 1
absorption = "first-order"
[parameters]
CL = { median = 0.15, cv = 30 }
V = 8
ka = 1
[[dose]]
amt = 70
[error]
additive_sd = 0.5
[design]
window = [0, 400]
samples = 2
)";

const Changes into_a_vein{{"model.absorption", "none"}, {"parameters.ka", ""}};
const Changes zero_order{
    {"model.absorption", "zero-order"}, {"parameters.ka", ""}, {"parameters.D1", "3"}};

/// The same model as equations, with its dose into the gut.
std::string written(bool has_gut_first) {
  const std::string gut = "gut = '-ka*gut'\n";
  const std::string central = "cen = 'ka*gut - CL/V*cen'\n";
  return "[model]\nobserve = 'cen/V'\n[model.rates]\n" +
         (has_gut_first ? gut + central : central + gut) +
         replaced(oral.substr(oral.find("[parameters]")), "amt = 70", "amt = 70\ncmt = 'gut'");
}

Protocol tabled(const std::string& rows, const Changes& changes = {},
                const std::string& text = oral) {
  const EventTable table = read_events(decode(rows, "t.csv"));
  return read_study(
      with_events(parse_document(text, "s.toml"), table, table.subjects.front(), changes),
      Use::evaluation);
}

void check_table_refused(const std::string& rows, const std::string& expected,
                         const Changes& changes = {}, const std::string& text = oral) {
  BOOST_TEST_INFO_SCOPE(rows);
  check_refused([&] { tabled(rows, changes, text); }, expected);
}

void check_sole_doubt(const Protocol& study, const std::string& expected) {
  BOOST_TEST_REQUIRE(study.doubts.size() == 1U);
  check_holds(study.doubts.front(), expected);
}

BOOST_AUTO_TEST_CASE(a_time_within_the_day_or_occasion_is_refused) {
  for (const std::string name :
       {"DAY",         "Protocol Day", "STUDY_DAY", "StudyDay", "VISITDY",     "PCDY",  "nday",
        "Visit (day)", "WEEK",         "wk_no",     "Month",    "SAMPLE_DATE", "Tag",   "VISIT",
        "AVISITN",     "OCC",          "Occasion",  "APERIOD",  "PER",         "CYCLE", "TRT"}) {
    check_table_refused("TIME,AMT," + name + "\n8,100,1\n9.5,.,1\n14,.,2\n15,.,4\n",
                        "t.csv:5: " + name + " = 4: differs from 1 at t.csv:2, but TIME does not");
    check_table_refused("TIME,AMT," + name + "\n0,100,1\n2,.,1\n0,100,2\n2,.,2\n", name + " = ");
  }
  check_table_refused("TIME,AMT,X\n0,9,2021-03-04T08:00\n2,.,2021-03-05T10:00\n", "X = 2021-03-05");
  check_table_refused("TIME,AMT,X\n0,9,3/4/21\n2,.,3/5/21\n", "X = 3/5/21");
  check_table_refused("TIME,AMT,X\n0,9,Day 1\n30,.,Day 8\n", "X = Day 8");
  check_table_refused("TIME,AMT,DAY\n0,9,1\n1,.,\n2,.,2\n3,.,\n", "DAY = ");
  check_table_refused("TIME,AMT,DAY\n0,9,1\n60,.,2\n", "DAY = 2", {{"units.time", "min"}});
}

BOOST_AUTO_TEST_CASE(a_time_that_runs_on_through_days_or_occasions_is_read) {
  for (const std::string name : {"DAY", "VISIT", "OCC"}) {
    const Protocol study =
        tabled("TIME,AMT," + name + "\n0,9,1\n2,.,1\n23.9,.,2\n168,9,8\n216,.,8\n");
    BOOST_TEST((study.design.times == Times{2, 23.9, 216} && study.doses.at(1).time == 168));
    check_sole_doubt(study, "t.csv:1: column " + name + " ");
  }
  check_sole_doubt(tabled("TIME,X\n1,Day 1 1h\n2,Day 1 2h\n24,Day 2 0h\n"),
                   "X adds nothing to TIME");
  check_sole_doubt(tabled("TIME,DAY\n1,7\n2,7\n"), "column DAY adds nothing to TIME");
  check_sole_doubt(tabled("TIME,AMT,VISIT\n0,9,1\n1,.,1\n4,.,2\n8,.,3\n"), "column VISIT ");
  check_sole_doubt(
      tabled("TIME,AMT,DAY\n0,9,1\n168,.,8\n504,9,1\n506,.,1\n", {{"design.window", "[0, 600]"}}),
      "column DAY ");
  check_table_refused("TIME,AMT,DAY\n0,9,1\n2,.,8\n4,9,1\n5,.,1\n", "DAY = 8");
  BOOST_TEST((tabled("TIME,AMT,OCC\n0,9,1\n12,9,2\n13,.,2\n").design.times == Times{13}));
  BOOST_TEST(
      (tabled("TIME,AMT,DAY\n0,9,1\n7,.,8\n", {{"units.time", "d"}}).design.times == Times{7}));
  BOOST_TEST((tabled("TIME,AMT,PCDTC\n0,9,2021-03-04T08:00\n2,.,2021-03-04T10:00\n"
                     "24,.,2021-03-05T08:00\n")
                  .design.times == Times{2, 24}));
}

BOOST_AUTO_TEST_CASE(samples_of_two_outputs_are_refused) {
  for (const std::string name :
       {"YTYPE", "dvid", "OBS_TYPE", "Observation ID", "ANALYTE", "PCTESTCD", "FLAG", "Type",
        "OUTEQ", "Compartment", "MATRIX", "Type of measurement", "CONC_TYPE", "DVIDN"}) {
    check_table_refused("TIME,AMT," + name + "\n0,70,.\n2,.,1\n24,.,2\n",
                        (name == "dvid" ? "DVID" : name) + " = 2: differs from 1");
  }
  check_table_refused("TIME,FLAG\n2,10\n24,20\n", "FLAG = 20: differs from 10");
  BOOST_TEST((tabled("TIME,X\n2,PK1\n24,PK2\n").design.times == Times{2, 24}));
  check_table_refused("TIME,DVID\n2,0\n24,1\n", "DVID = 1: differs from 0");
  check_table_refused("TIME,X\n2,parent\n24,metabolite\n", "X = metabolite: differs from parent");
  check_table_refused("ID,TIME,YTYPE\n1,2,1\n2,2,2\n", "YTYPE = 2: differs from 1");
  check_table_refused("ID,TIME,DVID\n1,2,1\n2,2,2\n", "DVID = 2: differs from 1");
  BOOST_TEST((tabled("TIME,MDV,YTYPE\n2,0,1\n3,1,2\n").design.times == Times{2}));
}

BOOST_AUTO_TEST_CASE(doses_by_two_routes_need_their_compartments) {
  for (const std::string name :
       {"ADM", "admid", "ROUTE", "EXROUTE", "Administration ID", "FORM", "IV"}) {
    check_table_refused("TIME,AMT," + name + "\n0,50,2\n1,.,.\n24,70,1\n",
                        "t.csv:4: " + name + " = 1: differs from 2 at t.csv:2, but both doses");
  }
  check_table_refused("TIME,AMT,X\n0,50,iv\n1,.,iv\n24,70,oral\n", "X = oral: differs from iv");
  check_table_refused("ID,TIME,AMT,ADM\n1,0,5,1\n2,0,5,2\n", "ADM = 2: differs from 1");
  const Protocol study = tabled("TIME,AMT,CMT,ROUTE\n0,50,2,IV\n1,.,2,IV\n24,70,1,PO\n25,.,2,PO\n");
  BOOST_TEST((study.doses.at(0).jumps() && !study.doses.at(1).jumps()));
  check_sole_doubt(study, "column ROUTE chooses no route");
}

BOOST_AUTO_TEST_CASE(a_route_in_words_must_be_the_studys) {
  check_table_refused("TIME,AMT,ROUTE\n0,5,i.v.\n",
                      "t.csv:2: ROUTE = i.v.: conflicts with the study");
  check_table_refused("TIME,AMT,ROUTE\n0,5,Oral\n", "ROUTE = Oral: conflicts", into_a_vein);
  BOOST_TEST(tabled("TIME,AMT,ROUTE\n0,5,IV\n", into_a_vein).doses.at(0).jumps());
  check_sole_doubt(tabled("TIME,AMT,STAGE\n0,5,IV\n"), "not used: STAGE");
}

BOOST_AUTO_TEST_CASE(a_column_of_any_name_is_given_away_by_its_values) {
  check_table_refused("TIME,AMT,Q\n0,9,1\n8,.,1\n2,.,7\n",
                      "t.csv:4: TIME = 2: goes back where Q changes from 1 to 7");
  check_table_refused("TIME,Q\n2,1\n2,2\n24,1\n24,2\n", "t.csv:3: Q = 2: differs from 1");
  check_table_refused("TIME,AMT,Q\n8,9,1\n9.5,.,1\n14,.,2\n15,.,4\n", "t.csv:5: Q = 4: differs");
  check_table_refused("TIME,AMT,Q\n0,50,2\n1,.,.\n24,70,1\n", "t.csv:4: Q = 1: differs from 2");
  check_sole_doubt(tabled("TIME,AMT,Q\n0,9,1\n1,.,1\n2,.,2\n"),
                   "column Q changes within a subject");
  check_table_refused("TIME,DOSE=AMT\n0,5\n", "column DOSE=AMT: did you mean AMT?");
}

BOOST_AUTO_TEST_CASE(covariates_and_constant_columns_are_passed_over) {
  const Protocol study = tabled(
      "TIME,AMT,DVID,WT,AGE_DAYS,SEX,DAY,YTYPE,TAD,BLQ,REP,CONC,PD,CRCL (L/day)\n"
      "0,9,0,70,3,F,1,.,0,0,.,.,.,90\n2,.,1,70,3,F,1,1,2,0,1,5,0.3,90\n"
      "2,.,1,70,3,F,1,1,2,1,2,6,0.4,90\n9,.,1,71.5,4,F,1,1,9,0,1,5,0.2,95\n");
  BOOST_TEST((study.design.times == Times{2, 2, 9}));
  check_sole_doubt(study, "not used: WT, AGE, SEX, DAY, YTYPE, TAD, BLQ, REP, CONC, PD, CRCL");
}

BOOST_AUTO_TEST_CASE(a_dose_into_another_compartment_than_the_studys_is_a_conflict) {
  const std::string rows = "TIME,AMT,CMT\n0,70,1\n6,.,2\n";
  check_table_refused(
      rows, R"(t.csv:2: CMT = 1: is "cen", but the study's dose at s.toml:10 goes into "gut")", {},
      written(false));
  BOOST_TEST(tabled(rows, {}, written(true)).doubts.empty());
  check_table_refused("TIME,AMT,CMT\n0,70,2\n", R"(CMT = 2: is "central", but the study's dose)");

  const std::string both = "TIME,AMT,CMT\n0,70,1\n6,70,2\n";
  check_table_refused(both, R"(CMT = 1: is "cen")", {}, written(false));
  check_sole_doubt(tabled(both, {}, written(true)), R"(CMT = 2: is "cen")");
  BOOST_TEST(tabled("TIME,AMT,CMT\n0,70,cen\n", {}, written(false)).doses.at(0).jumps());
  BOOST_TEST(
      !tabled("TIME,AMT,CMT\n0,70,1\n", {{"dose.cmt", "2"}}, written(false)).doses.at(0).jumps());
}

BOOST_AUTO_TEST_CASE(a_sample_from_another_compartment_than_the_studys_is_a_conflict) {
  const std::string conflict = ": is not the compartment that the study observes";
  check_table_refused("TIME,AMT,CMT\n0,70,1\n6,.,1\n", "t.csv:3: CMT = 1" + conflict);
  check_table_refused("TIME,AMT,CMT\n0,70,1\n6,.,2\n", "CMT = 2" + conflict, into_a_vein);
  check_table_refused("TIME,CMT\n6,2\n", "CMT = 2" + conflict, {}, written(false));
  check_table_refused("TIME,CMT\n6,gut\n", "CMT = gut" + conflict, {}, written(false));
  check_sole_doubt(tabled("TIME,CMT\n6,3\n", {}, written(false)), conflict);
  check_sole_doubt(tabled("TIME,AMT,RATE,CMT\n0,25,75,1\n6,.,.,2\n", into_a_vein), conflict);
  BOOST_TEST(tabled("TIME,AMT,CMT\n0,70,1\n6,.,2\n7,.,0\n").doubts.empty());
}

BOOST_AUTO_TEST_CASE(a_dose_that_nonmem_would_scale_or_delay_is_not_left_as_it_is) {
  for (const Override& modifier :
       Changes{{"parameters.F", "0.5"}, {"parameters.lag", "{min=0, max=1}"}}) {
    Changes changes = zero_order;
    changes.push_back(modifier);
    for (const std::string rate : {"0", ".", "4"}) {
      check_table_refused("TIME,AMT,RATE\n0,5,-2\n8,5," + rate + "\n",
                          "t.csv:3: RATE: this dose is not absorbed over D1", changes);
    }
    BOOST_TEST(tabled("TIME,AMT,RATE,CMT\n0,5,-2,1\n8,5,0,central\n", changes).doses.at(1).jumps());
  }
}

BOOST_AUTO_TEST_CASE(rows_that_nonmem_reads_otherwise_are_refused) {
  check_table_refused("TIME,AMT,RATE,DUR\n0,5,0,2\n",
                      "RATE = 0: is a bolus in NONMEM, but DUR is 2");
  BOOST_TEST(tabled("TIME,AMT,RATE,DUR\n0,5,-2,2\n").doses.at(0).duration.value().value == 2);
  check_table_refused("TIME,AMT,EVID,CMT\n0,5,1,1\n1,.,2,-1\n", "t.csv:3: CMT = -1: would empty");
  check_table_refused("TIME,MDV,CMT\n1,1,-2\n2,0,2\n", "t.csv:2: CMT = -2: would empty");
}

BOOST_AUTO_TEST_CASE(an_id_that_comes_again_is_not_the_same_subject) {
  const TextFile file = decode("ID,TIME,AMT\n1,0,5\n2,0,7\n1,9,5\n", "t.csv");
  check_refused([&] { read_events(file); }, "t.csv:4: ID = 1: comes again after another ID");
  check_refused([&] { read_events(file, "1"); }, "is not the subject of t.csv:2");
  BOOST_TEST(read_events(file, "2").subjects.at(0).doses.at(0).keys.at("amt").number == 7);
}

BOOST_AUTO_TEST_CASE(any_letter_in_a_first_column_c_skips_the_row) {
  const Protocol study = tabled("C,TIME\n.,1\nC,2\nX,3\nblq,4\nNA,5\n0,6\n");
  BOOST_TEST((study.design.times == Times{1, 5, 6}));
  check_sole_doubt(study, "t.csv:4: C = X: this row is skipped");
  check_table_refused("Comment,TIME\n.,1\nlate,2\n",
                      "t.csv:3: Comment = late: NONMEM would ignore");
  check_table_refused("ROW,TIME\n1,1\nC,2\n", "t.csv:3: ROW = C: NONMEM would ignore");
}

BOOST_AUTO_TEST_CASE(samples_after_the_last_dose_at_steady_state_are_said) {
  const std::string dose = "TIME,AMT,II,SS,ADDL\n0,5,12,1,0\n";
  check_sole_doubt(tabled(dose + "13,.,.,.,.\n"),
                   "t.csv:2: dose[1].ss = true: dosing stops at time 0");
  BOOST_TEST(tabled(dose + "12,.,.,.,.\n").doubts.empty());
  BOOST_TEST(tabled(dose + "12,5,.,.,.\n20,.,.,.,.\n").doubts.empty());
  check_sole_doubt(tabled(dose, {}, written(true)), "dosing stops at time 0");
}

BOOST_AUTO_TEST_SUITE_END()
