// The program under mpirun.
#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(ranks_test)

using namespace lindley::test;

Arguments on_ranks(int count, const Arguments& command) {
  return Arguments{"-n", std::to_string(count), LINDLEY_PROGRAM} + command;
}

Finished launch(const Arguments& programs) { return Process(programs, LINDLEY_MPIEXEC).finish(); }

Json launch_json(int count, const Arguments& command) {
  const Finished finished =
      launch(on_ranks(count, command + Arguments{"--json", "--threads", "1"}));
  BOOST_TEST_REQUIRE(finished.status == 0, finished.err);
  return timeless(Json::parse(finished.out));  // fails if a second rank printed too
}

BOOST_AUTO_TEST_CASE(any_number_of_ranks_gives_the_bits_of_one_process) {
  const Arguments optimize{"optimize", study("ryan")};
  const Json alone = timeless(run_json(optimize));
  for (const int count : {1, 2, 3}) BOOST_TEST(launch_json(count, optimize) == alone);

  for (const Arguments& command :
       {Arguments{"evaluate", study("flip-flop"), "--gradient", "--tolerance", "0.005"},
        Arguments{"optimize", study("ryan-goda2022"), "--set", "method.iterations=20"},
        Arguments{"compare", study("warfarin"), "--times", "1,5,50", "--samples", "500"}}) {
    BOOST_TEST(launch_json(3, command) == timeless(run_json(command)));
  }
}

BOOST_AUTO_TEST_CASE(ranks_write_one_report_and_share_checkpoints_with_a_single_process) {
  const ScratchFolder folder;
  const Arguments command{"optimize", study("ryan"), "--checkpoint", folder / "state", "--resume"};
  launch_json(2, command + Arguments{"--set", "method.max_seconds=0.02"});
  BOOST_TEST(launch_json(3, command + Arguments{"--out", folder / "report"}) ==
             timeless(run_json({"optimize", study("ryan")})));
  BOOST_TEST(folder.listing("report") == "design.csv report.html result.json trace.csv ");
  BOOST_TEST(run(command).status == 0);
}

BOOST_AUTO_TEST_CASE(a_signal_to_one_rank_stops_all) {
  const ScratchFolder folder;
  const Arguments command{"optimize",
                          study("ryan-goda2022"),
                          "--set",
                          "method.iterations=1e9",
                          "--json",
                          "--threads",
                          "1",
                          "--checkpoint",
                          folder / "state",
                          "--checkpoint-every",
                          "0.01"};
  const std::string once_under_way =
      R"("$@" & until [ -e "$0" ] || ! kill -0 $!; do sleep 0.01; done; kill $!; wait $!)";
  const Finished finished = launch(
      on_ranks(1, command) +
      Arguments{":", "-n", "1", "bash", "-c", once_under_way, folder / "state", LINDLEY_PROGRAM} +
      command);
  BOOST_TEST(finished.status == 130, finished.err);
  BOOST_TEST(Json::parse(finished.out).at("stop_reason") == "interrupted");
}

BOOST_AUTO_TEST_CASE(an_error_on_one_rank_ends_all_with_its_message) {
  const auto with_last = [](const Arguments& command, const std::string& message) {
    const Finished finished =
        launch(on_ranks(2, {"evaluate", study("ryan")}) + Arguments{":"} + on_ranks(1, command));
    BOOST_TEST(finished.status == 2);
    BOOST_TEST(finished.out.empty());
    check_holds(finished.err, "lindley: " + message);
    BOOST_TEST(finished.err.find("lindley: ") == finished.err.rfind("lindley: "));
  };
  with_last({"evaluate", "absent.toml"}, "on rank 2: absent.toml");
  with_last({"evaluate", study("warfarin")}, "rank 2 has another study");
}

BOOST_AUTO_TEST_SUITE_END()
