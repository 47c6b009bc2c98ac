// The members here are threads, so these tests need no MPI.
#include <atomic>
#include <barrier>
#include <stdexcept>
#include <thread>

#include "lindley/compare.hpp"
#include "lindley/diagnose.hpp"
#include "lindley/spread.hpp"
#include "lindley/windows.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"
#include "support/repeats.hpp"

BOOST_AUTO_TEST_SUITE(team_test)

using namespace lindley;
using namespace problems;
using namespace repeats;

struct Table {
  explicit Table(std::size_t seats)
      : letters(seats), all_here(static_cast<std::ptrdiff_t>(seats)) {}
  std::vector<std::string> letters;
  std::barrier<> all_here;
};

class Seat final : public Team {
 public:
  Seat(Table& table, std::size_t rank) : table_(table), rank_(rank) {}
  [[nodiscard]] std::size_t size() const override { return table_.letters.size(); }
  [[nodiscard]] std::size_t rank() const override { return rank_; }

 private:
  std::vector<std::string> gather(const std::string& own) override {
    table_.letters[rank_] = own;
    table_.all_here.arrive_and_wait();
    std::vector<std::string> letters = table_.letters;
    table_.all_here.arrive_and_wait();
    return letters;
  }

  Table& table_;
  std::size_t rank_;
};

using Member = std::shared_ptr<Team>;

/// What `work` returns on each member.
auto in_team(std::size_t size, const auto& work) {
  std::vector<decltype(work(Member{}))> results(size);
  Table table(size);
  std::vector<std::jthread> threads;
  for (std::size_t rank = 0; rank < size; ++rank)
    threads.emplace_back([&, rank] { results[rank] = work(std::make_shared<Seat>(table, rank)); });
  threads.clear();
  return results;
}

/// `work` must throw this on each of three members, and leave the team fit for more.
template <class Error>
void all_fail_with(const std::string& words, const auto& work) {
  const auto messages = in_team(3, [&](const Member& team) {
    std::string message;
    try {
      work(team);
    } catch (const Error& error) {
      message = error.what();
    }
    evaluate(oral_dose().shared_by(team), hourly(), {.samples = 100});
    return message;
  });
  for (const std::string& message : messages) BOOST_TEST(message.starts_with(words), message);
}

/// One decay whose prior tells `watch` of every sample.
Problem watched(const std::function<void()>& watch) {
  const Quantile uniform{[watch](double p) {
    watch();
    return p;
  }};
  return one_decay(uniform, {0.04, 0}).problem;
}

BOOST_AUTO_TEST_CASE(every_entry_point_gives_each_member_the_bits_of_one_process) {
  const auto everything = [](const Member& team) {
    const Problem problem = oral_dose({3, Oral::with_variance(1)}).shared_by(team);  // has modes
    const Design times{0.5, 4, 20};
    const Region region = Region::box(3, {0, 24});
    Design numbers = all_numbers(
        optimize(problem, times, region, {.search = GlobalSearch{2}, .tolerance = 0.05}));
    const auto add = [&](const Design& more) {
      numbers.insert(numbers.end(), more.begin(), more.end());
    };
    add(all_numbers(evaluate(problem, times, {.gradient = true, .samples = 500})));
    add(all_numbers(evaluate(problem, times, {.method = Method::nested(10000), .samples = 4})));
    add(compare(std::vector<Candidate>{{problem, times}, {problem, {1, 2, 3}}}, {.samples = 100})
            .eig);
    add(posterior_spread(problem, times, {.samples = 100}).sd);
    add({slip_windows(problem, times, region.bounds()).kept,
         diagnose(problem, times, {.levels = 3, .samples = 50}).beta});
    return numbers;
  };
  const Design alone = everything(nullptr);
  for (const std::size_t size : {1, 2, 5}) {
    for (const Design& numbers : in_team(size, everything)) BOOST_TEST(numbers == alone);
  }
}

BOOST_AUTO_TEST_CASE(the_members_split_the_work) {
  const auto calls = [](const Member& team) {
    std::atomic<int> count = 0;
    evaluate(watched([&] { ++count; }).shared_by(team), Design{1},
             {.method = Method::nested(4), .samples = 20000});
    return static_cast<double>(count);
  };
  const double alone = calls(nullptr);
  for (const double own : in_team(3, calls)) BOOST_TEST(std::abs(own / alone - 1.0 / 3) < 0.02);
}

BOOST_AUTO_TEST_CASE(one_members_interruption_stops_all) {
  const auto reasons = in_team(3, [](const Member& team) {
    const std::atomic<bool> flag = team->rank() == 1;
    const Problem problem = oral_dose().shared_by(team).interrupted_by(&flag);
    return optimize(problem, hourly(), Region::box(15, {0, 24})).stop_reason;
  });
  BOOST_TEST(std::ranges::count(reasons, StopReason::callback) == 3);
}

BOOST_AUTO_TEST_CASE(one_members_callback_or_clock_stops_all_at_the_same_point) {
  for (const bool by_clock : {false, true}) {
    const auto results = in_team(3, [&](const Member& team) {
      OptimizeOptions options;
      if (team->rank() == 1 && by_clock) options.limits.seconds = 1e-9;
      if (team->rank() == 2)
        options.callback = [](const Progress& now) { return now.iteration < 5; };
      return optimize(oral_dose().shared_by(team), hourly(), Region::box(15, {0, 24}), options);
    });
    BOOST_TEST(results[0].iterations == (by_clock ? 1U : 5U));
    for (const Optimum& result : results)
      BOOST_TEST(all_numbers(result) == all_numbers(results[0]));
  }
}

BOOST_AUTO_TEST_CASE(an_error_on_one_member_ends_all_with_its_message) {
  all_fail_with<std::runtime_error>("on rank 2: the licence", [](const Member& team) {
    std::atomic<int> count = 0;
    const Problem problem = watched([&] {
      if (team->rank() == 2 && ++count > 20000) throw std::runtime_error("the licence has lapsed");
    });
    evaluate(problem.shared_by(team), Design{1}, {.samples = 20000});
  });
  all_fail_with<InputError>("on rank 1: tolerance is 0", [](const Member& team) {
    const double tolerance = team->rank() == 1 ? 0 : 1;
    evaluate(oral_dose().shared_by(team), hourly(), {.tolerance = tolerance});
  });
  all_fail_with<InputError>("tolerance is 0", [](const Member& team) {
    evaluate(oral_dose().shared_by(team), hourly(), {.tolerance = 0});
  });
  all_fail_with<std::runtime_error>("on rank 0: the disk is full", [](const Member& team) {
    const auto callback = [&](double) {
      return team->rank() > 0 ? true : throw std::runtime_error("the disk is full");
    };
    evaluate(oral_dose().shared_by(team), hourly(), {.samples = 100, .callback = callback});
  });
  all_fail_with<std::runtime_error>("on rank 1: no mesh", [](const Member& team) {
    team->together([&] {
      if (team->rank() == 1) throw std::runtime_error("no mesh");
      evaluate(oral_dose().shared_by(team), hourly());
    });
  });
}

BOOST_AUTO_TEST_CASE(members_that_are_out_of_step_say_so) {
  const auto with_last_differing = [](const Design& design, const EvaluateOptions& options) {
    all_fail_with<InputError>("rank 2 is out of step", [&](const Member& team) {
      const Problem problem = oral_dose().shared_by(team);
      team->rank() == 2 ? evaluate(problem, design, options)
                        : evaluate(problem, hourly(), {.samples = 100});
    });
  };
  with_last_differing(hourly(), {.samples = 100, .seed = 1});
  with_last_differing(hourly(), {.samples = 200});
  with_last_differing(Design(15, 1.0), {.samples = 100});
}

BOOST_AUTO_TEST_SUITE_END()
