// The program among others: under binding and launchers, beside a second run, and through links.
#include <csignal>
#include <filesystem>

#include <sched.h>
#include <unistd.h>

#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(hosts_test)

using namespace lindley::test;
namespace fs = std::filesystem;

const Arguments rating{"evaluate", study("ryan"), "--samples", "200"};
const Arguments short_search{"optimize", study("warfarin"), "--tolerance", "0.02"};

Finished run_under(const Arguments& prefix, const Arguments& command) {
  return Process(prefix + Arguments{LINDLEY_PROGRAM} + command, "env").finish();
}

BOOST_AUTO_TEST_CASE(a_run_says_how_many_threads_it_had) {
  check_holds(run(rating + Arguments{"--threads", "1"}).out, " s on 1 thread\n");
  for (const Arguments& command : {rating, Arguments{"sweep", study("ryan"), "--to", "1"}})
    BOOST_TEST(run_json(command + Arguments{"--threads", "3"}).at("threads") == 3);
}

BOOST_AUTO_TEST_CASE(binding_to_one_core_of_many_gets_one_warning) {
  const Json unbound = run_json(short_search);
  if (unbound.at("threads") < 2) return;
  const Arguments bound{"taskset", "-c", std::to_string(sched_getcpu())};
  const Finished finished = run_under(bound, short_search + Arguments{"--json"});
  check_holds(finished.err, "bound to one core");
  const Json result = Json::parse(finished.out);
  BOOST_TEST(result.at("threads") == 1);
  BOOST_TEST_REQUIRE(result.at("warnings").size() == unbound.at("warnings").size() + 1);
  BOOST_TEST(result.at("warnings").back().at("kind") == "idle_cores");

  const auto is_quiet = [](const Finished& other) {
    return other.status == 0 && other.err.find("bound") == std::string::npos;
  };
  BOOST_TEST(is_quiet(run_under(bound, rating + Arguments{"--threads", "1"})));
  BOOST_TEST(is_quiet(run_under(Arguments{"MPI_LOCALNRANKS=4096"} + bound, rating)));
}

BOOST_AUTO_TEST_CASE(tasks_that_mpi_does_not_join_are_refused) {
  const ScratchFolder folder;
  for (const Arguments& variables :
       {Arguments{"PMI_SIZE=2", "PMI_RANK=0"}, Arguments{"MV2_COMM_WORLD_SIZE=2"},
        Arguments{"SLURM_STEP_NUM_TASKS=2", "SLURM_STEP_ID=0", "SLURM_PROCID=0"},
        Arguments{"SLURM_NTASKS=2", "SLURM_STEPID=3"}, Arguments{"PALS_RANKID=1"},
        Arguments{"PMI_SIZE=two"}}) {
    const Finished refused = run_under(variables, rating + Arguments{"--out", folder / "out"});
    BOOST_TEST(refused.status == 2);
    check_holds(refused.err, "lindley: " + variables.front() + ": ");
    check_holds(refused.err, "LINDLEY_NO_MPI=1");
    BOOST_TEST(run_under(variables + Arguments{"LINDLEY_NO_MPI=1"}, rating).status == 0);
  }
  BOOST_TEST(folder.listing().empty());
}

BOOST_AUTO_TEST_CASE(a_single_task_runs_under_any_launcher) {
  for (const Arguments& variables :
       {Arguments{"PMI_SIZE=1", "PMI_RANK=0"}, Arguments{"SLURM_STEP_NUM_TASKS=1", "PMIX_RANK=0"},
        Arguments{"OMPI_COMM_WORLD_SIZE=1", "SLURM_STEP_NUM_TASKS=4"},
        Arguments{"SLURM_NTASKS=4", "SLURM_PROCID=0"},               // sbatch
        Arguments{"SLURM_NTASKS=4", "SLURM_STEP_ID=4294967290"}}) {  // salloc
    const Finished finished = run_under(variables, rating);
    BOOST_TEST(finished.status == 0, finished.err);
  }
}

BOOST_AUTO_TEST_CASE(a_checkpoint_and_a_folder_serve_one_run_until_it_ends_in_any_way) {
  const ScratchFolder folder;
  const Arguments endless{"optimize", study("ryan-goda2022"), "--set", "method.iterations=1e9",
                          "--resume", "--checkpoint-every",   "0.01",  "--threads",
                          "1"};
  const Arguments own{"--checkpoint", folder / "state", "--out", folder / "out"};
  Process first(endless + own);
  for (int poll = 0; poll < 60'000 && !fs::exists(folder / "state"); ++poll) usleep(1000);

  fs::create_symlink("state", folder / "link");
  const Arguments brief = endless + Arguments{"--set", "method.max_seconds=0.01"};
  for (const Arguments& second : {brief + Arguments{"--checkpoint", folder / "state"},
                                  brief + Arguments{"--checkpoint", folder / "link"},
                                  rating + Arguments{"--force", "--out", folder / "out/."}}) {
    const Finished refused = run(second);
    BOOST_TEST(refused.status == 2);
    check_holds(refused.err, second.back() + ": is in use by another run");
  }
  first.send(SIGKILL);
  BOOST_TEST(first.finish().status == -1);
  check_holds(run(brief + own).err, "resumed from");
  BOOST_TEST(folder.listing().find(".lock") == std::string::npos);
  BOOST_TEST(folder.listing("out") == "design.csv report.html result.json trace.csv ");
}

BOOST_AUTO_TEST_CASE(every_file_is_written_through_its_link) {
  const ScratchFolder folder;
  fs::create_directories(folder / "far");
  fs::create_directories(folder / "out");
  const std::vector<std::pair<std::string, std::string>> links{
      {"state", "far/hop"},   {"far/hop", "state"},    {"out/result.json", "../far/record"},
      {"study", "far/study"}, {"new", "far/new/deep"}, {"out/trace.csv", folder / "far/trace"}};
  for (const auto& [link, target] : links) fs::create_symlink(target, folder / link);

  // The links dangle at first.
  for (int pass = 0; pass < 2; ++pass)
    run_json(short_search + Arguments{"--checkpoint", folder / "state", "--out", folder / "out"});
  run_json(rating + Arguments{"--out", folder / "new/sub"});
  BOOST_TEST(run({"init", folder / "study"}).status == 0);
  BOOST_TEST(run({"init", folder / "study"}).status == 2);
  BOOST_TEST(run({"init", folder / "study", "--force"}).status == 0);
  BOOST_TEST(folder.listing("far") == "hop new record state study trace ");
  BOOST_TEST(folder.listing("far/new/deep/sub") == "design.csv report.html result.json ");

  run_json(rating + Arguments{"--out", folder / "out"});
  BOOST_TEST(!fs::exists(folder / "far/trace"));
  for (const auto& link : links) BOOST_TEST(fs::is_symlink(folder / link.first));
}

BOOST_AUTO_TEST_CASE(a_link_that_cannot_serve_is_refused_and_kept) {
  const ScratchFolder folder;
  for (const auto& [target, message] :
       {std::pair("link", "cannot be written"), std::pair("absent/state", "cannot be written"),
        std::pair("out/design.csv", "is needed for the report")}) {
    fs::create_symlink(target, folder / "link");
    const Finished refused =
        run(short_search + Arguments{"--checkpoint", folder / "link", "--out", folder / "out"});
    BOOST_TEST(refused.status == 2);
    check_holds(refused.err, folder / "link: " + message);
    BOOST_TEST(folder.listing() == "link ");
    fs::remove(folder / "link");
  }
}

BOOST_AUTO_TEST_SUITE_END()
