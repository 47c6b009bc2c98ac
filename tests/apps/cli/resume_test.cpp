// Long runs that are stopped or killed, and resumed.
#include <csignal>
#include <filesystem>
#include <random>

#include <unistd.h>

#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(resume_test)

using namespace lindley::test;

const Arguments by_default{"optimize", study("ryan"), "--tolerance", "3e-4"};
const Arguments by_preset{"optimize", study("ryan-goda2022"), "--set", "method.iterations=400"};
const Arguments sweep{"sweep", study("ryan"), "--from", "3", "--to", "6"};

struct Kept {
  ScratchFolder folder;
  std::string path = folder / "run.checkpoint";
  Arguments keep{"--checkpoint", path, "--checkpoint-every", "0.005"};

  /// Signals the run some time after its checkpoint has first shown a search under way.
  [[nodiscard]] Finished cut_short(const Arguments& command, int signal,
                                   unsigned microseconds = 0) const {
    Process process(command + keep + Arguments{"--threads", "1", "--json"});
    const auto is_under_way = [&] {
      return std::filesystem::exists(path) &&
             file_text(path).find("\\ndesign ") != std::string::npos;
    };
    for (int poll = 0; poll < 60'000 && !is_under_way(); ++poll) usleep(1000);
    usleep(microseconds);
    process.send(signal);
    return process.finish();
  }

  [[nodiscard]] std::string refusal(const Arguments& command) const {
    const std::string before = file_text(path);
    const Finished finished = run(command + keep);
    BOOST_TEST(finished.status == 2);
    BOOST_TEST(file_text(path) == before);
    check_holds(finished.err, path + ": ");
    return finished.err;
  }
};

const Arguments resume{"--resume"};

BOOST_AUTO_TEST_CASE(a_killed_run_resumes_to_the_same_bits_on_other_threads) {
  std::mt19937 random(1);
  for (const Arguments& command : {by_default, by_preset, sweep}) {
    const Json unbroken = timeless(run_json(command));
    const Kept kept;
    for (int kill = 0; kill < 3; ++kill) {
      const Finished killed = kept.cut_short(command + resume, SIGKILL, random() % 150'000);
      BOOST_TEST(killed.status <= 0, killed.err);
    }
    BOOST_TEST(timeless(run_json(command + kept.keep + Arguments{"--resume", "--threads", "3"})) ==
               unbroken);
  }
}

BOOST_AUTO_TEST_CASE(a_signal_ends_with_the_design_so_far_and_a_checkpoint) {
  const ScratchFolder reports;
  const Json unbroken = timeless(run_json(by_preset + Arguments{"--out", reports / "whole"}));
  for (const int signal : {SIGINT, SIGTERM}) {
    const Kept kept;
    const Finished stopped = kept.cut_short(by_preset, signal);
    BOOST_TEST(stopped.status == 130);
    BOOST_TEST(Json::parse(stopped.out).at("times").size() == 15U);
    check_holds(stopped.err, "add --resume");
    BOOST_TEST(timeless(run_json(by_preset + kept.keep +
                                 Arguments{"--resume", "--out", reports / "parts"})) == unbroken);
    BOOST_TEST(file_text(reports / "parts/trace.csv") == file_text(reports / "whole/trace.csv"));
  }
}

BOOST_FIXTURE_TEST_CASE(a_time_limit_may_differ_between_the_parts_of_a_run, Kept) {
  const Json hurried = run_json(sweep + keep + Arguments{"--set", "method.max_seconds=1e-3"});
  const Json whole = timeless(run_json(sweep));
  BOOST_TEST(timeless(hurried) != whole);
  BOOST_TEST(timeless(run_json(sweep + keep + resume)) == whole);
}

BOOST_FIXTURE_TEST_CASE(a_checkpoint_that_cannot_serve_is_refused_by_name_and_kept, Kept) {
  BOOST_TEST(cut_short(by_preset, SIGKILL).status == -1);
  check_holds(refusal(by_preset), "holds an unfinished run; add --resume");
  check_holds(refusal(by_preset + Arguments{"--resume", "--set", "parameters.V.median=21"}),
              "another run: study.parameters.V.median differs");
  check_holds(refusal(by_preset + Arguments{"--resume", "--seed", "2"}), "options.seed differs");
  check_holds(refusal(sweep + resume), "command differs");

  const std::string whole = file_text(path);
  for (const std::size_t size : {std::size_t{0}, whole.size() / 2, whole.size() - 1}) {
    folder.write("run.checkpoint", whole.substr(0, size));
    check_holds(refusal(by_preset + resume), "cut off");
  }
  for (const char* place : {"\\nascend ", "\"steps\":[["}) {
    std::string damaged = whole;
    damaged[damaged.find(place) + std::string(place).size()] = '9';
    if (damaged == whole) damaged[damaged.find(place) + std::string(place).size()] = '8';
    folder.write("run.checkpoint", damaged);
    check_holds(refusal(by_preset + resume), "damaged");
  }
  folder.write("run.checkpoint", R"({"lindley_checkpoint": 2})");
  check_holds(refusal(by_preset + resume), "has format 2");
  folder.write("run.checkpoint", "my notes");
  check_holds(refusal(by_preset), "delete it, or name another file");
}

BOOST_FIXTURE_TEST_CASE(a_finished_run_may_be_resumed_or_replaced, Kept) {
  const Arguments command{"optimize", study("ryan")};
  const Json first = timeless(run_json(command + keep));
  const std::string saved = file_text(path);
  for (int again = 0; again < 2; ++again) {
    BOOST_TEST(timeless(run_json(command + keep + resume)) == first);
    BOOST_TEST(file_text(path) == saved);
  }
  BOOST_TEST(run(Arguments{"optimize", study("warfarin")} + keep).status == 0);
  BOOST_TEST(folder.listing() == "run.checkpoint ");
  BOOST_TEST(run(command + Arguments{"--checkpoint", folder / "absent/file"}).status == 2);
  BOOST_TEST(run(command + resume).status == 2);
}

BOOST_AUTO_TEST_CASE(a_checkpoint_may_lie_beside_the_report_but_not_in_its_place) {
  const ScratchFolder folder;
  const auto run_with = [&](const std::string& checkpoint, const std::string& out) {
    return run(
        {"optimize", study("ryan"), "--checkpoint", folder / checkpoint, "--out", folder / out});
  };
  for (const char* taken : {"a", "a/b", "a/./b/result.json"}) {
    check_holds(run_with(taken, "a/b/").err, "is needed for the report");
  }
  BOOST_TEST(folder.listing().empty());
  for (const std::string out : {"a/b", "c/"}) {
    BOOST_TEST(run_with(out + "/run", out).status == 0);
    check_holds(file_text(folder / (out + "/run")), "lindley_checkpoint");
  }
}

BOOST_AUTO_TEST_SUITE_END()
