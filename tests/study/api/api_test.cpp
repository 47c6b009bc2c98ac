// The public interface, as a program that links it meets it.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <functional>
#include <string>
#include <vector>

#include "lindley/study.hpp"
#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(api_test)

using namespace lindley::study;
using lindley::Progress;
using lindley::test::check_holds;
using lindley::test::Json;
using lindley::test::run_json;
using lindley::test::ScratchFolder;
using lindley::test::timeless;

const std::string warfarin_file = lindley::test::study("warfarin");

Description warfarin() {
  return {.title = "Warfarin, four samples (the example of the PopED manual)",
          .model = {.compartments = 1, .absorption = "first-order"},
          .parameters = {{.name = "CL", .median = 0.15, .omega2 = 0.07},
                         {.name = "V", .median = 8, .omega2 = 0.02},
                         {.name = "ka", .median = 1, .omega2 = 0.6}},
          .dose = {{.amt = 70}},
          .error = {.proportional_sd = 0.1, .additive_sd = 0.5},
          .design = {.window = {0, 120}, .times = {1, 6, 31, 120}}};
}

Json json_of(const Result& result) { return timeless(Json::parse(result.json())); }

std::string file_in(const Report& report, const std::string& name) {
  const auto found = std::ranges::find(report.files, name, &File::name);
  BOOST_TEST_REQUIRE((found != report.files.end()), "the report has no " << name);
  return found->bytes;
}

std::string refusal_of(const std::function<void()>& work) try {
  work();
  return "nothing was refused";
} catch (const lindley::InputError& error) {
  return error.what();
}

void check_schedule(const Schedule& schedule, const Json& json) {
  BOOST_TEST(Json(schedule.times) == json.at("times"));
  BOOST_TEST(schedule.eig == json.at("eig").get<double>());
  BOOST_TEST(schedule.eig_se == json.at("eig_se").get<double>());
}

/// The study that a run records is the tree that it was read from.
void check_same_study(const Description& description, const std::string& toml) {
  const auto recorded = [](const Study& study) {
    const Evaluation result = evaluate(study, {.samples = 64});
    const Report report = result.report({.callback = [](const Progress&) { return false; }});
    return Json{json_of(result), Json::parse(file_in(report, "result.json")).at("study")};
  };
  BOOST_TEST(recorded(Study(description)) == recorded(Study::from_text(toml)));
}

BOOST_AUTO_TEST_CASE(structs_give_the_bits_of_the_program_on_their_file) {
  const Optimum best = optimize(Study(warfarin()), {.seed = 5});
  const Json printed = timeless(run_json({"optimize", warfarin_file, "--seed", "5"}));
  BOOST_TEST(json_of(best) == printed);

  check_schedule(best, printed);
  check_schedule(best.start, printed.at("start"));
  BOOST_TEST(best.title == warfarin().title);
  BOOST_TEST(best.local_optima.size() == printed.at("local_optima").size());
  BOOST_TEST(best.windows.at(1).upper == printed.at("windows").at(1).at(1).get<double>());
  BOOST_TEST(best.information_kept == printed.at("information_kept").get<double>());
  BOOST_TEST(best.precision.at(2).parameter == "ka");
  BOOST_TEST(best.precision.at(2).posterior_cv ==
             printed.at("precision").at(2).at("posterior_cv").get<double>());
  BOOST_TEST(best.start.precision.size() == 3U);
  BOOST_TEST(best.stop_reason == printed.at("stop_reason").get<std::string>());
  BOOST_TEST(best.iterations == printed.at("iterations").get<std::uint64_t>());
  BOOST_TEST(!best.interrupted);
  BOOST_TEST(best.seconds > 0);
}

BOOST_AUTO_TEST_CASE(every_member_of_a_description_is_its_key) {
  check_same_study(
      {.model = {.compartments = 2, .absorption = "first-order"},
       .parameters = {{.name = "cl", .median = 3, .cv = 30},
                      {.name = "V", .mean = 20, .sd = 2},
                      {.name = "Q", .min = 1, .max = 2},
                      {.name = "V2", .median = 9, .omega = 0.2},
                      {.name = "ka", .value = 1.5}},
       .correlation = {{{"CL", "V2"}, 0.4}},
       .dose = {{.amt = Range{50, 200, 80}, .time = 1, .ii = 12, .addl = 2, .ss = true},
                {.amt = 10, .cmt = "central", .dur = Range{1, 2}},
                {.amt = 10, .cmt = "2", .rate = 5}},
       .error = {.proportional_variance = 0.01, .additive_variance = 0.02, .lloq = 0.1},
       .design = {.window = {0, 24},
                  .samples = 2,
                  .min_gap = 1,
                  .grid = 0.5,
                  .fixed = {3},
                  .allowed = {{2, 20}},
                  .bounds = {{2, 4}, {6, 20}}},
       .goal = {.focus = {"CL"}},
       .method = {.estimator = "mlmc",
                  .form = "log-ratio",
                  .sampling = "independent",
                  .proposal = "robust",
                  .inner_samples = 4,
                  .coupling = "naive",
                  .tau = 1.4,
                  .w0 = 0.8,
                  .scoring_steps = 3,
                  .degrees_of_freedom = 6,
                  .prior_share = 0.1,
                  .starts = 2,
                  .exchange = false,
                  .iterations = 9,
                  .max_inner_samples = 99,
                  .max_seconds = 7},
       .units = {"h", "mg", "mg/L"}},
      R"(model = { compartments = 2, absorption = "first-order" }
         correlation = [{ between = ["CL", "V2"], rho = 0.4 }]
         dose = [{ amt = { min = 50, max = 200, start = 80 }, time = 1, ii = 12, addl = 2, ss = true },
                 { amt = 10, cmt = "central", dur = { min = 1, max = 2 } },
                 { amt = 10, cmt = 2, rate = 5 }]
         error = { proportional_variance = 0.01, additive_variance = 0.02, lloq = 0.1 }
         goal.focus = ["CL"]
         units = { time = "h", amount = "mg", concentration = "mg/L" }
         [parameters]
         CL = { median = 3, cv = 30 }
         V = { mean = 20, sd = 2 }
         Q = { min = 1, max = 2 }
         V2 = { median = 9, omega = 0.2 }
         ka = 1.5
         [design]
         window = [0, 24]
         samples = 2
         min_gap = 1
         grid = 0.5
         fixed = [3]
         allowed = [[2, 20]]
         bounds = [[2, 4], [6, 20]]
         [method]
         estimator = "mlmc"
         form = "log-ratio"
         sampling = "independent"
         proposal = "robust"
         inner_samples = 4
         coupling = "naive"
         tau = 1.4
         w0 = 0.8
         scoring_steps = 3
         degrees_of_freedom = 6
         prior_share = 0.1
         starts = 2
         exchange = false
         iterations = 9
         max_inner_samples = 99
         max_seconds = 7)");
  check_same_study(
      {.model = {.observe = "C",
                 .define = {{"C", "x / V"}},
                 .rates = {{"x", "-k * x"}},
                 .initial = {{"x", "5"}},
                 .tolerance = 1e-7},
       .parameters = {{.name = "k", .median = 0.2, .omega = 0.3}, {.name = "V", .value = 2}},
       .error = {.log_sd = 0.1},
       .design = {.window = {0, 9}, .times = {1, 4}},
       .method = {.preset = "goda2022",
                  .outer_samples = 50,
                  .rule = "adam",
                  .learning_rate = 0.1,
                  .learning_rate_decay = 0.5,
                  .average = true,
                  .stop_in_noise = false}},
      R"(parameters = { k = { median = 0.2, omega = 0.3 }, V = 2 }
         error.log_sd = 0.1
         design = { window = [0, 9], times = [1, 4] }
         [model]
         observe = "C"
         define.C = "x / V"
         rates.x = "-k * x"
         initial.x = "5"
         tolerance = 1e-7
         [method]
         preset = "goda2022"
         outer_samples = 50
         rule = "adam"
         learning_rate = 0.1
         learning_rate_decay = 0.5
         average = true
         stop_in_noise = false)");
}

BOOST_AUTO_TEST_CASE(an_error_in_a_description_names_its_member) {
  const auto refusal = [](const std::function<void(Description&)>& spoil) {
    Description description = warfarin();
    spoil(description);
    return refusal_of([&] { check(Study(description)); });
  };
  BOOST_TEST(refusal([](Description& it) { it.parameters[1].omega2 = -1; }) ==
             "Description: parameters.V.omega2 = -1: must be positive");
  check_holds(refusal([](Description& it) { it.parameters[1].value = 8; }),
              "parameters.V: has both a value and a prior");
  check_holds(refusal([](Description& it) { it.parameters[1] = {"V"}; }), "parameters.V: needs");
  check_holds(refusal([](Description& it) { it.parameters[1].name = "CL"; }), "given twice");
  check_holds(refusal([](Description& it) { it.dose.push_back({}); }), "dose[2]: needs amt");
  check_holds(refusal([](Description& it) { it.design.times[2] = NAN; }), "design.times[3] = nan");
  check_holds(refusal([](Description& it) { it.design.window = {}; }), "needs window");
  check_holds(refusal([](Description& it) { it.goal.focus = {""}; }), "must name an uncertain");
  check_holds(refusal([](Description& it) { it.method.starts = -1; }), "method.starts = -1");
  check_holds(refusal([](Description& it) { it.error = {}; }), "needs a table [error]");
  check_holds(refusal([](Description& it) { it.units.time = "\xb5s"; }), "units.time");
}

BOOST_AUTO_TEST_CASE(options_and_arguments_that_do_not_go_together_are_refused) {
  const Study study(warfarin());
  check_holds(refusal_of([&] { evaluate(study, {.tolerance = 0.01, .samples = 100}); }),
              "only one");
  check_holds(refusal_of([&] { discrepancy(Optimum{}, {"", "", "", study, {}}); }), "read_record");
  std::string saved;
  optimize(study, {.checkpoints = {.save = [&](const std::string& text) { saved = text; }}});
  check_holds(refusal_of([&] {
                optimize(study.with({{"dose.1.amt", "80"}}), {.checkpoints = {.resume = saved}});
              }),
              "study.dose.1.amt differs");
}

BOOST_AUTO_TEST_CASE(every_progress_of_a_search_has_a_design_and_an_eig) {
  const auto is_whole = [](const Progress& now) { return now.design.size() == 4 && now.eig < 100; };
  BOOST_TEST(!optimize(Study(warfarin()), {.control = {.callback = is_whole}}).interrupted);
}

BOOST_AUTO_TEST_CASE(changes_and_tables_make_new_studies) {
  const Study original = Study::from_file(warfarin_file);
  const Study undosed = original.with({{"dose", ""}});
  check_holds(refusal_of([&] { check(undosed); }), "needs at least one [[dose]]");

  const std::string table = "ID,TIME,AMT\n1,0,35\n1,2,.\n1,9,.\n2,0,35\n2,5,.\n";
  const Study tabled = Study::from_text(lindley::test::file_text(warfarin_file))
                           .with_table_text(table, "visits", {.id = "1"});
  const Study changed = original.with({{"dose.amt", "35"}}).with_times({2, 9});
  BOOST_TEST(json_of(check(tabled)) == json_of(check(changed)));
  BOOST_TEST(check(changed).typical.size() == 2U);
  BOOST_TEST(Json(original.design()) == Json({1, 6, 31, 120}));
  BOOST_TEST(lindley::evaluate(changed.problem(), changed.design(), {.samples = 256}).eig ==
             evaluate(tabled, {.samples = 256}).eig);

  check_holds(refusal_of([&] { check(original.with_table_text(table, "visits")); }),
              "visits: ID 1 and ID 2 differ");
  check_holds(refusal_of([&] { check(tabled.with_table_text(table, "more")); }),
              "more: only a comparison");
  check_holds(refusal_of([] { Study::from_text("title =", "typed"); }), "typed:1: not valid TOML");
}

BOOST_AUTO_TEST_CASE(the_other_results_have_the_members_of_their_json) {
  const Study study = Study(warfarin()).with({{"dose.amt", "{min = 50, max = 90}"}});
  const Evaluation rated = evaluate(study, {.gradient = true, .samples = 256});
  Json json = json_of(rated);
  check_schedule(rated, json);
  BOOST_TEST(Json(rated.gradient_se) == json.at("gradient_se"));
  BOOST_TEST(rated.dose_variables.at(0).value == 70);
  BOOST_TEST(Json(rated.dose_variables.at(0).gradient) == json["dose_variables"][0]["gradient"]);

  const Comparison compared = compare(study, {.times = {{1, 2}, {2, 60}}, .samples = 256});
  json = json_of(compared);
  check_schedule(compared, json.at("schedules").at(1));
  check_schedule(compared.schedules.at(0), json.at("schedules").at(0));
  BOOST_TEST(compared.schedules[1].difference == compared.eig - compared.schedules[0].eig);
  BOOST_TEST(compared.schedules[1].difference_se == compared.pairwise_se.at(1).at(0));

  const Sweep swept = sweep(study, {.from = 1, .to = 2, .tolerance = 0.05});
  check_schedule(swept.schedules.at(1), json_of(swept));
  BOOST_TEST(std::isnan(swept.schedules[0].gain));
  BOOST_TEST(swept.schedules[1].gain == swept.eig - swept.schedules[0].eig);
  check_holds(refusal_of([&] { sweep(study, {.from = 0}); }), "must lie within 1 to 10000");

  const Diagnosis levels = diagnose(study, {.levels = 3, .samples = 64});
  BOOST_TEST(levels.levels.size() == 4U);
  BOOST_TEST(Json(levels.beta) == json_of(levels).at("beta"));

  const Inspection doubtful = check(study.with({{"error.proportional_sd", "10"}}));
  BOOST_TEST(doubtful.warnings.at(0).kind == "input");
  check_holds(doubtful.warnings[0].message, "is read as 1000%");
  BOOST_TEST(doubtful.report().files.empty());
}

BOOST_AUTO_TEST_CASE(a_result_outlives_its_study_and_can_be_repeated) {
  const Evaluation result = [] {
    const std::atomic<bool> flag = false;
    return evaluate(Study(warfarin()),
                    {.samples = 256, .seed = 3, .control = {.interruption = &flag}});
  }();
  check_holds(result.summary(), "nats");
  ScratchFolder folder;
  for (const File& file : result.report().files) folder.write(file.name, file.bytes);
  BOOST_TEST(folder.listing() == "design.csv report.html result.json ");
  BOOST_TEST(timeless(run_json({"repeat", folder / "result.json"})) == json_of(result));

  const Record record = read_record(folder / "result.json");
  BOOST_TEST(record.command == "evaluate");
  BOOST_TEST(record.options.at(1).key + "=" + record.options.at(1).value == "samples=256");
  BOOST_TEST(!discrepancy(evaluate(record.study, {.samples = 256, .seed = 3}), record));
  check_holds(discrepancy(evaluate(record.study, {.samples = 256}), record).value_or(""), "eig");

  folder.write("design.csv", "edited");
  BOOST_TEST(is_from_earlier_run(folder / "", "report.html"));
  BOOST_TEST(!is_from_earlier_run(folder / "", "design.csv"));
}

BOOST_AUTO_TEST_CASE(a_stopped_search_resumes_to_the_bits_of_an_unbroken_one) {
  const Study study = Study(warfarin()).with({{"design.fixed", "[6]"}});
  std::string saved;
  std::vector<double> seen;
  const auto stop_once = [&](const Progress& now) {
    if (now.iteration == 5) seen.assign(now.design.begin(), now.design.end());
    return now.iteration != 5;
  };
  const lindley::Checkpoints keep{.save = [&](const std::string& text) { saved = text; }};
  const Optimum stopped = optimize(study, {.checkpoints = keep, .control = {stop_once}});
  BOOST_TEST(stopped.interrupted);
  BOOST_TEST(stopped.stop_reason == "interrupted");
  BOOST_TEST(std::ranges::is_sorted(seen));
  BOOST_TEST(std::ranges::count(seen, 6.0) == 1);
  BOOST_TEST(!is_finished(saved));

  const lindley::Checkpoints resume{.save = keep.save, .resume = saved};
  BOOST_TEST(json_of(optimize(study, {.checkpoints = resume})) == json_of(optimize(study)));
  BOOST_TEST(is_finished(saved));
  BOOST_CHECK_THROW(optimize(study, {.seed = 99, .checkpoints = resume}), lindley::CheckpointError);
  BOOST_CHECK_THROW(is_finished("{}"), lindley::CheckpointError);
}

BOOST_AUTO_TEST_CASE(a_flag_stops_a_question_and_signals_are_left_alone) {
  const auto handler = std::signal(SIGINT, SIG_IGN);
  std::atomic<bool> flag = false;
  const auto raise_flag = [&](const Progress&) { return flag = true; };
  const Evaluation result =
      evaluate(Study(warfarin()), {.tolerance = 1e-9, .control = {raise_flag, &flag, 1}});
  BOOST_TEST(result.interrupted);
  BOOST_TEST(result.precision.empty());
  BOOST_TEST(Json::parse(result.json()).at("threads") == 1);
  BOOST_TEST((std::signal(SIGINT, handler) == SIG_IGN));
}

BOOST_AUTO_TEST_SUITE_END()
