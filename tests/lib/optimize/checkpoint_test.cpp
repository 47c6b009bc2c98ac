#include <cmath>
#include <set>
#include <string>

#include <boost/crc.hpp>

#include "lindley/optimize.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"
#include "support/repeats.hpp"

BOOST_AUTO_TEST_SUITE(checkpoint_test)

using namespace lindley;
using namespace problems;
using namespace repeats;

struct Search {
  Problem problem = oral_dose({.samples = 3});
  Design start{1, 2, 3};
  Region region = Region::box(3, {0, 24});
  OptimizeOptions options{.search = GlobalSearch{.starts = 3}, .tolerance = 2e-3};

  [[nodiscard]] Optimum run() const { return optimize(problem, start, region, options); }

  [[nodiscard]] Optimum resume(std::string checkpoint) const {
    Search resumed = *this;
    resumed.options.checkpoints.resume = std::move(checkpoint);
    return resumed.run();
  }

  [[nodiscard]] std::vector<std::string> all_checkpoints() const {
    std::vector<std::string> all;
    Search saving = *this;
    saving.options.checkpoints = {[&](const std::string& text) { all.push_back(text); }, 0};
    BOOST_TEST(all_numbers(saving.run()) == all_numbers(run()));
    return all;
  }
};

Search on_a_grid() {
  Search search;
  search.region = search.region.on_grid({0.25, 0.25, 0.25}, [](std::span<double> times) {
    for (double& time : times) time = std::round(4 * time) / 4;
  });
  return search;
}

Search by_ascent(std::uint64_t iterations = 30) {
  return {.options = {.method = Method::goda2022(),
                      .search = Ascent{.outer_samples = 50, .average = true, .stop_in_noise = true},
                      .limits = {.iterations = iterations},
                      .tolerance = 5e-3}};
}

std::string last_stage(const std::string& checkpoint) {
  const std::size_t line = checkpoint.rfind('\n', checkpoint.rfind("\nend ") - 1) + 1;
  return checkpoint.substr(line, checkpoint.find_first_of(" \n", line) - line);
}

BOOST_AUTO_TEST_CASE(every_checkpoint_leads_to_the_bits_of_the_unbroken_search) {
  std::set<std::string> stages;
  for (const Search& search : {on_a_grid(), by_ascent()}) {
    const Design unbroken = all_numbers(search.run());
    for (int threads = 0; const std::string& checkpoint : search.all_checkpoints()) {
      BOOST_TEST_INFO_SCOPE(checkpoint);
      BOOST_TEST(all_numbers(on_threads(1 + threads++ % 3,
                                        [&] { return search.resume(checkpoint); })) == unbroken);
      stages.insert(last_stage(checkpoint));
    }
  }
  BOOST_TEST(stages == (std::set<std::string>{"design", "explore", "polish", "contest", "refine",
                                              "ascend", "rate"}));
}

BOOST_AUTO_TEST_CASE(a_search_that_is_stopped_again_and_again_gets_to_the_same_end) {
  for (Search search : {Search{}, on_a_grid(), by_ascent(250)}) {
    const Optimum unbroken = search.run();
    std::optional<std::string> kept;
    search.options.checkpoints.save = [&](const std::string& text) { kept = text; };
    int calls = 0;
    search.options.callback = [&](const Progress&) { return ++calls % 17 != 0; };
    Optimum part = search.run();
    int parts = 1;
    for (; part.stop_reason == StopReason::callback && parts < 40; ++parts)
      part = search.resume(kept.value());
    BOOST_TEST(parts > 2);
    BOOST_TEST(all_numbers(part) == all_numbers(unbroken));
  }
}

BOOST_AUTO_TEST_CASE(a_search_that_ran_out_of_time_goes_on) {
  Search hurried;
  std::string kept;
  hurried.options.limits.seconds = 1e-9;
  hurried.options.checkpoints.save = [&](const std::string& text) { kept = text; };
  BOOST_TEST((hurried.run().stop_reason == StopReason::time));
  BOOST_TEST(all_numbers(Search{}.resume(kept)) == all_numbers(Search{}.run()));
}

BOOST_AUTO_TEST_CASE(a_damaged_checkpoint_is_refused) {
  const Search search = by_ascent();
  const std::string whole = search.all_checkpoints().at(10);
  for (std::size_t k = 0; k < whole.size(); ++k) {
    checks::fails_with<CheckpointError>("cut off",
                                        [&] { return search.resume(whole.substr(0, k)); });
    std::string changed = whole;
    changed[k] ^= 1;
    checks::fails_with<CheckpointError>("checkpoint", [&] { return search.resume(changed); });
  }

  std::string later = whole.substr(0, whole.rfind("end "));
  later[later.find('2')] = '3';
  boost::crc_32_type crc;
  crc.process_bytes(later.data(), later.size());
  later += "end " + std::to_string(crc.checksum()) + "\n";
  checks::fails_with<CheckpointError>("has format 3", [&] { return search.resume(later); });
}

BOOST_AUTO_TEST_CASE(the_checkpoint_of_another_search_is_refused_by_what_differs) {
  const std::string checkpoint = by_ascent().all_checkpoints().at(10);
  const auto refuses = [&](const std::string& part, const auto& change) {
    Search other = by_ascent();
    change(other);
    checks::fails_with<CheckpointError>("its " + part + " differs",
                                        [&] { return other.resume(checkpoint); });
  };
  refuses("seed", [](Search& it) { it.options.seed += 1; });
  refuses("start", [](Search& it) { it.start[1] = 2.001; });
  refuses("region", [](Search& it) { it.region = Region::box(3, {0, 25}); });
  refuses("method", [](Search& it) { it.options.method.base_share = 0.8; });
  refuses("search", [](Search& it) { std::get<Ascent>(it.options.search).rule = adam(); });
  refuses("search", [](Search& it) { it.options.search = GlobalSearch{}; });
  refuses("limit", [](Search& it) { it.options.limits.iterations += 1; });
  refuses("tolerance", [](Search& it) { it.options.tolerance.reset(); });
  refuses("problem", [](Search& it) { it.problem = it.problem.focused_on({0}); });
  refuses("problem", [](Search& it) { it.problem = oral_dose({3, Oral::with_variance(0.0501)}); });
}

BOOST_AUTO_TEST_SUITE_END()
