#include <atomic>
#include <thread>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "lindley/optimize.hpp"
#include "support/allocations.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"
#include "support/repeats.hpp"

BOOST_AUTO_TEST_SUITE(threads_test)

using namespace lindley;
using namespace problems;
using namespace repeats;

BOOST_AUTO_TEST_CASE(estimates_have_the_same_bits_on_any_number_of_threads) {
  const Method deep = Method::nested(10000);
  for (const auto& [method, samples] :
       {std::pair(Method{}, 5000), std::pair(Method::goda2022(), 100000), std::pair(deep, 7)}) {
    const EvaluateOptions options{.method = method, .gradient = true, .samples = samples};
    const auto run = [&] { return all_numbers(evaluate(oral_dose(), hourly(), options)); };
    const Design serial = on_threads(1, run);
    BOOST_TEST(on_threads(2, run) == serial);
    BOOST_TEST(on_threads(7, run) == serial);
  }
}

BOOST_AUTO_TEST_CASE(a_search_has_the_same_bits_wherever_it_runs) {
  const auto search = [] {
    return all_numbers(optimize(oral_dose({.samples = 4}), Design{1, 2, 3, 4},
                                Region::box(4, {0, 24}), {.tolerance = 5e-3}));
  };
  const Design serial = on_threads(1, search);
  BOOST_TEST(on_threads(7, search) == serial);

  std::vector<Design> results(4);
  {
    const std::jthread first([&] { results[0] = search(); });
    const std::jthread second([&] { results[1] = search(); });
  }
  tbb::parallel_for(2, 4, [&](int i) { results[i] = search(); });
  for (const Design& result : results) BOOST_TEST(result == serial);
}

BOOST_AUTO_TEST_CASE(the_callers_arena_is_honoured) {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> elsewhere = 0;
  std::atomic<int> calls = 0;
  const Quantile watched{[&](double p) {
    ++calls;
    elsewhere += std::this_thread::get_id() == caller ? 0 : 1;
    return p;
  }};
  const Problem problem = one_decay(watched, {0.04, 0}).problem;
  tbb::task_arena(1).execute([&] { evaluate(problem, Design{1}, {.samples = 5000}); });
  BOOST_TEST(calls > 5000);
  BOOST_TEST(elsewhere == 0);
}

BOOST_AUTO_TEST_CASE(neither_allocations_nor_memory_grow_with_the_samples) {
  const auto usage = [](std::uint64_t outer, std::uint64_t inner) {
    const EvaluateOptions options{
        .method = Method::nested(inner), .gradient = true, .samples = outer};
    return on_threads(
        1, [&] { return allocations::during([&] { evaluate(oral_dose(), hourly(), options); }); });
  };
  usage(100, 1);  // the task scheduler's own first allocations
  const auto few = usage(600, 1);
  BOOST_TEST(few.count > 0U);
  BOOST_TEST(usage(60000, 1).count == few.count);
  BOOST_TEST(usage(600, 100).count == few.count);
  BOOST_TEST(usage(4, 1U << 19U).bytes == usage(4, 1U << 17U).bytes);
}

BOOST_AUTO_TEST_SUITE_END()
