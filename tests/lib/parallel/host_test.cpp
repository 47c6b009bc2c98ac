// Quotas and binding, on made-up machines.
#include <filesystem>
#include <thread>

#include <oneapi/tbb/task_arena.h>

#include "parallel/cpu_quota.hpp"
#include "parallel/stack.hpp"
#include "parallel/threads.hpp"
#include "support/checks.hpp"
#include "support/large_frame.hpp"
#include "support/problems.hpp"
#include "support/repeats.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(host_test)

using namespace lindley;
using detail::Host;

// This comes first, since it needs a process in which oneTBB has yet to start.
BOOST_AUTO_TEST_CASE(workers_have_the_stack_of_the_main_thread) {
  const bool has_started =
      tbb::this_task_arena::current_thread_index() != tbb::task_arena::not_initialized;
  if (has_started || detail::worker_stack_bytes() < (8U << 20U)) return;
  const Quantile large{[](double p) {
    use_stack<6>();
    return p;
  }};
  with_threads(3, [&](const Threads&) {
    const Problem problem = problems::one_decay(large, {0.04, 0}).problem;
    BOOST_TEST(evaluate(problem, std::vector{1.0}, {.samples = 5000}).eig > 0);
  });
}

/// Zero for none.
double quota_of(const std::vector<std::pair<std::string, std::string>>& files) {
  test::ScratchFolder root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root / name).parent_path());
    root.write(name, text);
  }
  return detail::cpu_quota(root / "").value_or(0);
}

BOOST_AUTO_TEST_CASE(the_least_quota_of_nested_groups_counts) {
  const auto quota = [](const char* top, const char* middle, const char* own) {
    return quota_of({{"proc/self/cgroup", "0::/pods/a:b\n"},
                     {"proc/self/mountinfo",
                      "20 1 8:1 / / rw - ext4 /dev/sda rw\n"
                      "30 20 0:26 / /c\\040g rw shared:4 master:1 - cgroup2 cgroup2 rw\n"},
                     {"c g/cpu.max", top},
                     {"c g/pods/cpu.max", middle},
                     {"c g/pods/a:b/cpu.max", own},
                     {"c g/pods/other/cpu.max", "1000 100000\n"}});
  };
  const char* const none = "max 100000\n";
  BOOST_TEST(quota(none, none, none) == 0);
  BOOST_TEST(quota(none, none, "150000 100000\n") == 1.5);
  BOOST_TEST(quota(none, "100000 50000\n", "400000 100000\n") == 2);
  BOOST_TEST(quota("50000 100000\n", none, none) == 0.5);
  BOOST_TEST(quota("", "nonsense", "100000 0") == 0);
  BOOST_TEST(quota_of({}) == 0);
}

BOOST_AUTO_TEST_CASE(a_container_of_version_1_sees_only_its_part_of_the_hierarchy) {
  const auto quota = [](const std::string& group, const char* microseconds) {
    return quota_of({{"proc/self/cgroup", "5:cpuset:/x\n4:cpuacct,cpu:" + group + "\n0::/\n"},
                     {"proc/self/mountinfo",
                      "31 20 0:27 / /cg/unified rw - cgroup2 cgroup2 rw\n"
                      "32 20 0:28 /docker/1f /cg/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"},
                     {"cg/cpu,cpuacct/cpu.cfs_quota_us", microseconds},
                     {"cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  };
  BOOST_TEST(quota("/docker/1f", "300000\n") == 3);
  BOOST_TEST(quota("/docker/1f/job", "300000\n") == 3);
  BOOST_TEST(quota("/docker/1f", "-1\n") == 0);
  BOOST_TEST(quota("/docker/1f0", "300000\n") == 0);
}

BOOST_AUTO_TEST_CASE(ranks_share_the_quota_and_a_part_of_a_core_gets_a_thread) {
  const auto threads = [](double quota, std::size_t ranks) {
    return Host{.bound_cpus = 8, .quota = quota, .ranks = ranks}.default_threads();
  };
  BOOST_TEST(threads(0.2, 1) == 1U);
  BOOST_TEST(threads(2.5, 1) == 3U);
  BOOST_TEST(threads(100, 1) == 8U);
  BOOST_TEST(threads(4, 2) == 2U);
}

BOOST_AUTO_TEST_CASE(binding_is_mentioned_only_if_it_leaves_cores_idle) {
  const auto warns = [](const Host& host) { return host.idle_cores().has_value(); };
  BOOST_TEST(warns({.granted_cpus = 2}));
  BOOST_TEST(warns({.bound_cpus = 2, .granted_cpus = 64, .cpus_per_core = 2, .ranks = 2}));
  BOOST_TEST(!warns({.granted_cpus = 1}));
  BOOST_TEST(!warns({.bound_cpus = 2, .granted_cpus = 2, .cpus_per_core = 2}));
  BOOST_TEST(!warns({.bound_cpus = 4, .granted_cpus = 64}));
  BOOST_TEST(!warns({.granted_cpus = 64, .quota = 1}));
  BOOST_TEST(!warns({.granted_cpus = 64, .ranks = 60}));
  BOOST_TEST(!warns({.granted_cpus = 64, .cpus_per_core = 2, .ranks = 32}));
}

std::size_t threads_that_ran(const Host& host, std::size_t asked) {
  Evaluation result;
  detail::with_threads_of(host, asked, [&](const Threads&) {
    result = evaluate(problems::oral_dose(), problems::hourly(), {.samples = 100});
  });
  return result.effort.threads;
}

BOOST_AUTO_TEST_CASE(the_quota_is_the_default_and_the_callers_choice_rules) {
  Host host = detail::this_host();
  host.quota = 1;
  const auto all = static_cast<int>(host.bound_cpus);
  std::vector<std::size_t> counts;
  // On a thread that has not met oneTBB.
  std::jthread([&] {
    const auto by_default = [&] { return threads_that_ran(host, 0); };
    counts = {by_default(), threads_that_ran(host, 3), repeats::on_threads(all, by_default),
              by_default()};
  }).join();
  const std::vector<std::size_t> expected{1, 3, host.bound_cpus, 1};
  BOOST_TEST(counts == expected, boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(whoever_asks_for_one_thread_is_not_warned) {
  std::string warned;
  const auto ask = [&](std::size_t count) {
    detail::with_threads_of({.granted_cpus = 8}, count,
                            [&](const Threads& threads) { warned += threads.warning ? 'y' : 'n'; });
  };
  std::jthread([&] {
    ask(0);
    ask(2);
    ask(1);
    tbb::task_arena(1).execute([&] { ask(0); });
    with_threads(0, [&](const Threads&) { ask(0); });  // the outer call has said it
  }).join();
  BOOST_TEST(warned == "yynnn");
}

BOOST_AUTO_TEST_SUITE_END()
