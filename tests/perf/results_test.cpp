// What the benchmarks do with their figures, on figures that are made up. Nothing here is timed.
#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

#include "lindley/error.hpp"
#include "results/formats.hpp"
#include "results/task_graph.hpp"
#include "results/verdicts.hpp"
#include "support/scratch_folder.hpp"

namespace lindley::perf {
namespace {

Run run_with(double seconds, double speed_up) {
  const Table table{.name = "threads",
                    .title = "Scaling",
                    .labels = {"job", "threads"},
                    .columns = {time_column("seconds"), {"speed-up", Better::higher}, {"other"}},
                    .charts = {{"threads", "speed-up", false}, {"job", "seconds"}},
                    .rows = {{{"goda2022 ascent", "1"}, {1.0 / 3, 1, NAN}, "a \"note\""},
                             {{"goda2022 ascent", "2"}, {seconds, speed_up, seconds}}}};
  return {"0.1.0", "yesterday", {"a processor", "avx2", 2}, false, {table}};
}

bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  return text.replace(text.find(part), part.size(), by);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(results_test)

BOOST_AUTO_TEST_CASE(json_keeps_every_bit_and_the_gaps) {
  const Run run = run_with(0.2, 1.9);
  const Run back = run_from_json(to_json(run), "saved.json");
  BOOST_TEST((back.machine == run.machine));
  const Table& table = back.tables.at(0);
  BOOST_TEST(table.rows.at(0).values.at(0) == 1.0 / 3);
  BOOST_TEST(std::isnan(table.rows.at(0).values.at(2)));
  BOOST_TEST((table.columns.at(0).timed && table.columns.at(1).better == Better::higher));
  BOOST_TEST(to_text(table) == to_text(run.tables[0]));
  BOOST_TEST(to_svg(table) == to_svg(run.tables[0]));
}

BOOST_AUTO_TEST_CASE(a_run_saved_in_format_1_still_opens) {
  const Run run = run_from_json(test::file_text(LINDLEY_STORED_RUN), "stored");
  const Comparison with_itself = compare_runs(run, run, 0);
  BOOST_TEST(with_itself.compared > 100U);
  BOOST_TEST(with_itself.changes.rows.empty());
}

BOOST_AUTO_TEST_CASE(a_bad_saved_run_is_refused_with_its_name_and_fault) {
  const std::string good = to_json(run_with(0.2, 1.9));
  for (const auto& bad : {std::pair(good.substr(0, 100), "not a saved run"),
                          {"[]", "not a saved run"},
                          {replaced(good, "\"lindley_perf\": 1", "\"lindley_perf\": 2"), "is 2"},
                          {replaced(good, "1.9,", ""), "row 2 of the table threads"}}) {
    BOOST_CHECK_EXCEPTION(
        run_from_json(bad.first, "saved.json"), InputError, [&](const auto& error) {
          return holds(error.what(), "saved.json: ") && holds(error.what(), bad.second);
        });
  }
}

BOOST_AUTO_TEST_CASE(only_a_change_for_the_worse_past_the_threshold_is_a_regression) {
  const auto against_saved = [](double seconds, double speed_up) {
    return compare_runs(run_with(1, 2), run_with(seconds, speed_up), 0.25);
  };
  BOOST_TEST(against_saved(1.2, 1.7).changes.rows.empty());
  BOOST_TEST(against_saved(1.2, 1.7).compared == 4U);
  BOOST_TEST(against_saved(1.3, 2).regressions == 1U);
  BOOST_TEST(against_saved(1.3, 1.5).regressions == 2U);
  BOOST_TEST(against_saved(NAN, 2).regressions == 1U);

  const Comparison better = against_saved(0.5, 3);
  BOOST_TEST(better.regressions == 0U);
  BOOST_TEST(better.changes.rows.size() == 2U);
}

BOOST_AUTO_TEST_CASE(new_rows_are_not_compared) {
  Run run = run_with(1, 2);
  run.tables[0].rows.push_back({{"goda2022 ascent", "4"}, {9, 1, 9}});
  BOOST_TEST(compare_runs(run_with(1, 2), run, 0.25).compared == 4U);
}

BOOST_AUTO_TEST_CASE(another_machine_is_judged_by_no_time_and_no_ratio_of_times) {
  const auto with_coverage = [](Run run, double percent) {
    run.tables.push_back({.name = "coverage",
                          .title = {},
                          .labels = {"study"},
                          .columns = {{.name = "EIG", .better = Better::higher, .timed = false}},
                          .rows = {{{"ryan"}, {percent}}}});
    return run;
  };
  for (const Machine& other : {Machine{"another", "avx2", 2}, Machine{"a processor", "avx512", 2},
                               Machine{"a processor", "avx2", 64}}) {
    Run run = with_coverage(run_with(9, 1), 60);
    run.machine = other;
    const Comparison comparison = compare_runs(with_coverage(run_with(1, 2), 95), run, 0.25);
    BOOST_TEST(comparison.compared == 1U);
    BOOST_REQUIRE(comparison.regressions == 1U);
    BOOST_TEST(comparison.changes.rows.at(0).labels.front() == "coverage");
    BOOST_TEST(holds(comparison.changes.title, "The machines differ"));
  }
}

BOOST_AUTO_TEST_CASE(a_table_that_was_measured_in_another_way_is_left_out_by_name) {
  const Run stored = run_from_json(test::file_text(LINDLEY_STORED_RUN), "stored");
  Run run = stored;
  Table& threads = *std::ranges::find(run.tables, "threads", &Table::name);
  for (Record& row : threads.rows) row.values.at(0) *= 2;
  BOOST_TEST(compare_runs(stored, run, 0.25).regressions == threads.rows.size());

  threads.method = 2;
  const Comparison comparison = compare_runs(stored, run_from_json(to_json(run), "new"), 0.25);
  BOOST_TEST(comparison.regressions == 0U);
  BOOST_TEST(comparison.compared > 100U);
  BOOST_TEST(comparison.changes.title.ends_with("left out: threads"));
}

BOOST_AUTO_TEST_CASE(a_target_is_met_missed_or_not_measured) {
  const auto verdict = [](double speed_up) {
    const Table table = targets(run_with(1, speed_up));
    return table.row({"two threads / one, goda2022 ascent", "at least 1.85"})->note;
  };
  BOOST_TEST(verdict(1.85) == "met");
  BOOST_TEST(verdict(1.84) == "MISSED");
  BOOST_TEST(verdict(NAN) == "not measured");
}

BOOST_AUTO_TEST_CASE(a_projection_counts_serial_work_waits_and_forks) {
  // Two slices of 4 s, their merge of 1 s, and a block of 2 s.
  const TaskGraph graph{10, {{.pieces = {{4}, {4}, {1, 2}, {2}}}}};
  BOOST_TEST(graph.seconds_on(1, 0) == 21);
  BOOST_TEST(graph.seconds_on(2, 0) == 16);
  BOOST_TEST(graph.seconds_on(64, 0.5) == 15.5);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lindley::perf
