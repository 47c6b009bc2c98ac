// Random constraints in whole tenths, against a checker and a brute force that work in integers.
#include "schedule/schedules.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <random>
#include <vector>

#include <boost/test/unit_test.hpp>

BOOST_AUTO_TEST_SUITE(schedules_test)

using namespace lindley;
using namespace lindley::study_impl;
using Times = std::vector<double>;

class Dice {
 public:
  int from(int least, int most) {
    return least + static_cast<int>(engine_() % static_cast<unsigned>(most - least + 1));
  }
  double real(double least, double most) {
    return least + (most - least) * from(0, 1'000'000) / 1e6;
  }

 private:
  std::mt19937 engine_{1};
};

/// Every number is a count of tenths.
struct Puzzle {
  static constexpr int first = -4;
  static constexpr int last = 20;

  int gap = 0;
  int step = 1;
  std::vector<Interval> allowed;
  std::vector<Interval> bounds;
  Times fixed;
  std::size_t free = 0;

  explicit Puzzle(Dice& dice)
      : gap(dice.from(0, 6)), step(dice.from(1, 3)), free(static_cast<unsigned>(dice.from(1, 4))) {
    const auto interval = [&](int longest) {
      const int lower = dice.from(first - 2, last - 2);
      return Interval{1.0 * lower, 1.0 * lower + dice.from(0, longest)};
    };
    for (int count = dice.from(-2, 5); count > 0; --count) allowed.push_back(interval(10));
    if (allowed.empty()) allowed.push_back({first, last});
    if (dice.from(0, 2) > 0)
      std::generate_n(std::back_inserter(bounds), free, [&] { return interval(20); });
    for (int count = dice.from(-1, 2); count > 0; --count) {
      const double time = step * dice.from(0, last / step);
      if (is_open(time, 0) && is_clear(time, fixed, 0)) fixed.push_back(time);
    }
  }

  static bool holds(Interval in, double time, double slack) {
    return in.lower - slack <= time && time <= in.upper + slack;
  }
  [[nodiscard]] bool is_open(double time, double slack) const {
    return holds({first, last}, time, slack) &&
           std::ranges::any_of(allowed, [&](Interval in) { return holds(in, time, slack); });
  }
  [[nodiscard]] bool is_clear(double time, const Times& others, double slack) const {
    return std::ranges::all_of(others, [&](double t) { return std::abs(time - t) >= gap - slack; });
  }

  /// The free times may come in any order.
  [[nodiscard]] bool is_kept_by(Times times, double slack) const {
    Times placed = fixed;
    for (const double time : times) {
      if (!is_open(time, slack) || !is_clear(time, placed, slack)) return false;
      placed.push_back(time);
    }
    std::ranges::sort(times);
    const auto fits = [&](Interval in, double time) { return holds(in, time, slack); };
    while (!bounds.empty() && !std::ranges::equal(bounds, times, fits)) {
      if (!std::ranges::next_permutation(times).found) return false;
    }
    return true;
  }

  /// Every sorted list of free times on the grid that keeps the constraints.
  [[nodiscard]] std::vector<Times> solutions() const {
    std::vector<Times> found;
    Times times;
    const std::function<void(int)> place = [&](int least) {
      if (times.size() == free) {
        if (is_kept_by(times, 0)) found.push_back(times);
        return;
      }
      for (int time = least; time <= last; ++time) {
        if (time % step != 0 || !is_open(time, 0)) continue;
        times.push_back(time);
        place(time + gap);
        times.pop_back();
      }
    };
    place(first);
    return found;
  }

  [[nodiscard]] std::optional<Schedules> schedules(bool on_grid) const {
    const auto scaled = [](std::vector<Interval> intervals) {
      for (auto& [lower, upper] : intervals) lower /= 10, upper /= 10;
      return intervals;
    };
    Constraints constraints{.min_gap = gap / 10.0, .bounds = scaled(bounds)};
    for (const double time : fixed) constraints.fixed.push_back(time / 10);
    if (on_grid) constraints.grid = Grid(step / 10.0);
    try {
      return Schedules(TimeSet(scaled(allowed), {first / 10.0, last / 10.0}), constraints,
                       free + fixed.size());
    } catch (const Infeasible&) {
      return std::nullopt;
    }
  }
};

Times in_tenths(Times times) {
  for (double& time : times) time *= 10;
  return times;
}

Times in_units(Times tenths) {
  for (double& time : tenths) time /= 10;
  return tenths;
}

/// Half of them lie on or halfway between the points of the grid, where rounding is delicate.
Times random_times(std::size_t count, Dice& dice) {
  Times times(count);
  const bool delicate = dice.from(0, 1) == 0;
  for (double& time : times) time = delicate ? dice.from(-14, 46) / 20.0 : dice.real(-0.7, 2.3);
  return times;
}

double distance(const Times& a, const Times& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus{},
                            [](double x, double y) { return (x - y) * (x - y); });
}

/// Without a gap, samples with bounds of their own need not keep an order.
bool is_convex_in_order(const Puzzle& puzzle, const Schedules& schedules) {
  return schedules.is_convex() && (puzzle.gap > 0 || puzzle.bounds.empty());
}

/// Calls `check` on the puzzles that have a solution, and requires that there are many.
void for_solvable(bool on_grid, const auto& check) {
  Dice dice;
  int solvable = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Puzzle puzzle(dice);
    if (!on_grid) puzzle.step = 1;  // whole constraints have a whole solution, if any
    const std::vector<Times> solutions = puzzle.solutions();
    const std::optional<Schedules> schedules = puzzle.schedules(on_grid);
    BOOST_TEST_REQUIRE(schedules.has_value() == !solutions.empty(), "feasibility in " << trial);
    if (!schedules) continue;
    ++solvable;
    BOOST_TEST_CONTEXT("puzzle " << trial) { check(puzzle, *schedules, solutions, dice); }
  }
  BOOST_TEST((solvable > 1000 && solvable < 2500));
}

BOOST_AUTO_TEST_CASE(a_projection_is_feasible_and_leaves_a_feasible_schedule_alone) {
  for_solvable(false, [](const Puzzle& puzzle, const Schedules& schedules,
                         const std::vector<Times>& solutions, Dice& dice) {
    for (int repeat = 0; repeat < 5; ++repeat) {
      Times times = random_times(puzzle.free, dice);
      Times weights(puzzle.free);
      for (double& weight : weights) weight = std::exp(dice.real(-5, 5));
      schedules.project(times, weights);
      BOOST_TEST_REQUIRE(puzzle.is_kept_by(in_tenths(times), 1e-12));
      Times again = times;
      schedules.project(again);
      BOOST_TEST_REQUIRE((again == times));

      const Times given = schedules.with_fixed(in_units(
          solutions[static_cast<unsigned>(dice.from(0, static_cast<int>(solutions.size()) - 1))]));
      BOOST_TEST_REQUIRE(schedules.contains(given));
      BOOST_TEST_REQUIRE(distance(schedules.with_fixed(schedules.free_times_near(given)), given) <
                         1e-28);
    }
    const Times any = random_times(puzzle.free, dice);
    BOOST_TEST_REQUIRE(schedules.contains(schedules.with_fixed(any)) ==
                       puzzle.is_kept_by(in_tenths(any), 1e-12));
  });
}

// p is the projection of x on a convex set if (x - p) . (y - p) <= 0 for all y in it. The corners
// of these sets are whole, so the solutions on the grid include them.
BOOST_AUTO_TEST_CASE(on_a_convex_set_the_weighted_projection_is_exact) {
  for_solvable(false, [](const Puzzle& puzzle, const Schedules& schedules,
                         const std::vector<Times>& solutions, Dice& dice) {
    if (!is_convex_in_order(puzzle, schedules)) return;
    Times target = random_times(puzzle.free, dice);
    std::ranges::sort(target);
    Times weights(puzzle.free);
    for (double& weight : weights) weight = dice.real(0.1, 10);
    Times nearest = target;
    schedules.project(nearest, weights);
    double worst = 0;
    for (const Times& other : solutions) {
      double product = 0;
      for (std::size_t i = 0; i < other.size(); ++i) {
        product += weights[i] * (target[i] - nearest[i]) * (other[i] / 10 - nearest[i]);
      }
      worst = std::max(worst, product);
    }
    BOOST_TEST_REQUIRE(worst < 1e-12);
  });
}

BOOST_AUTO_TEST_CASE(a_snap_gives_clean_feasible_times_and_the_nearest_on_a_convex_set) {
  for_solvable(true, [](const Puzzle& puzzle, const Schedules& schedules,
                        const std::vector<Times>& solutions, Dice& dice) {
    for (int repeat = 0; repeat < 5; ++repeat) {
      Times target = random_times(puzzle.free, dice);
      if (repeat % 2 == 0) std::ranges::sort(target);
      Times snapped = target;
      schedules.snap(snapped);
      std::ranges::sort(snapped);
      BOOST_TEST_REQUIRE(std::ranges::any_of(
          solutions, [&](const Times& solution) { return in_units(solution) == snapped; }));

      if (!is_convex_in_order(puzzle, schedules) || !std::ranges::is_sorted(target)) continue;
      BOOST_TEST_REQUIRE(std::ranges::none_of(solutions, [&](const Times& solution) {
        return distance(in_units(solution), target) < distance(snapped, target) - 1e-12;
      }));
    }
  });
}

BOOST_AUTO_TEST_CASE(one_more_sample_moves_no_other_where_there_is_room) {
  for_solvable(true, [](const Puzzle& puzzle, const Schedules& schedules,
                        const std::vector<Times>& solutions, Dice& /*dice*/) {
    Times fewer = in_units(solutions[solutions.size() / 2]);
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(puzzle.free / 2));
    fewer = schedules.with_fixed(fewer);
    const Times extended = schedules.extended(fewer);
    BOOST_TEST_REQUIRE((schedules.contains(extended) && std::ranges::includes(extended, fewer)));
  });
}

BOOST_AUTO_TEST_CASE(a_rounded_fraction_is_taken_for_the_fraction) {
  const Constraints five_minutes{.min_gap = 0.1666667, .grid = Grid(0.0833333)};
  const Schedules schedules(TimeSet({{0, 24}}, {0, 24}), five_minutes, 3);
  BOOST_TEST((schedules.free_times_near({24, 24, 1.01}) == Times{1, 286.0 / 12, 24}));
}

BOOST_AUTO_TEST_SUITE_END()
