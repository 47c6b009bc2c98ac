// What a sample costs, and how that changes with threads and with the size of the problem.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <stdexcept>

#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>
#include <sys/resource.h>

#include "benchmarks.hpp"
#include "subject.hpp"

namespace lindley::perf {
namespace {

using Timed = std::function<Effort()>;

/// The fastest of several runs of each, taken in turns so that all meet the same disturbances.
std::vector<Effort> fastest(const std::vector<Timed>& runs, int rounds = 9) {
  std::vector<Effort> best(runs.size(), {.seconds = INFINITY});
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Effort effort = runs[i]();
      if (effort.seconds < best[i].seconds) best[i] = effort;
    }
  }
  return best;
}

Timed on_threads(int count, Timed run) {
  return [count, run = std::move(run)] { return tbb::task_arena(count).execute(run); };
}

Timed gradient(const Subject& subject, const Method& method, std::uint64_t samples) {
  return [=] {
    return evaluate(subject.problem, subject.design,
                    {.method = method, .gradient = true, .samples = samples})
        .effort;
  };
}

Effort run_yardstick(const std::string& path) {
  std::string quoted = "'";
  for (const char c : path) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  std::FILE* output = popen((quoted + "'").c_str(), "r");
  double nanoseconds = 0;
  const bool read =
      output != nullptr && std::fscanf(output, " {\"ns_per_outer\": %lf", &nanoseconds) == 1;
  if (output != nullptr) pclose(output);
  if (!read) throw std::runtime_error(path + " did not print {\"ns_per_outer\": ...}");
  return {.outer_samples = 1, .inner_samples = 1, .seconds = nanoseconds * 1e-9};
}

double nanoseconds_per(std::uint64_t samples, const Effort& effort) {
  return 1e9 * effort.seconds / static_cast<double>(samples);
}

}  // namespace

void throughput(const std::string& yardstick) {
  const Subject ryan = load("ryan");
  std::vector<std::string> names{"nested, M = 1", "goda2022", "default"};
  std::vector<Timed> runs{on_threads(1, gradient(ryan, Method::nested(1), 160000)),
                          on_threads(1, gradient(ryan, Method::goda2022(), 160000)),
                          on_threads(1, gradient(ryan, {}, 40000))};
  if (!yardstick.empty()) {
    names.emplace_back("yardstick");
    runs.emplace_back([&] { return run_yardstick(yardstick); });
  }
  const std::vector<Effort> efforts = fastest(runs);

  fmt::print("The gradient of the Ryan study on one thread\n{:<16}{:>16}{:>14}{:>14}\n", "method",
             "outer samples/s", "ns per outer", "ns per inner");
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const double outer = nanoseconds_per(efforts[i].outer_samples, efforts[i]);
    fmt::print("{:<16}{:>16.0f}{:>14.0f}{:>14.0f}\n", names[i], 1e9 / outer, outer,
               nanoseconds_per(efforts[i].inner_samples, efforts[i]));
  }
  if (yardstick.empty()) return;
  fmt::print("nested / yardstick: {:.2f}\n", nanoseconds_per(efforts[0].outer_samples, efforts[0]) /
                                                 nanoseconds_per(1, efforts.back()));
}

void threads() {
  const Subject ryan = load("ryan");
  OptimizeOptions preset = OptimizeOptions::goda2022();
  preset.limits.iterations = 200;
  preset.tolerance = 0.1;  // the iterations are timed, not the final estimate
  const auto optimized = [&](const OptimizeOptions& options) -> Timed {
    return [=] { return ryan.search(options).effort; };
  };
  const std::array<std::pair<std::string, Timed>, 3> jobs{
      {{"nested gradient", gradient(ryan, Method::nested(1), 320000)},
       {"goda2022 ascent", optimized(preset)},
       {"default search", optimized({})}}};
  const int most = tbb::this_task_arena::max_concurrency();
  std::vector<int> counts;
  for (int count = 1; count < 2 * most; count *= 2) counts.push_back(std::min(count, most));

  fmt::print("Speed-up over one thread\n{:<18}{:>8}{:>10}{:>10}\n", "job", "threads", "seconds",
             "speed-up");
  for (const auto& [name, job] : jobs) {
    std::vector<Timed> runs;
    runs.reserve(counts.size());
    for (const int count : counts) runs.push_back(on_threads(count, job));
    const std::vector<Effort> efforts = fastest(runs);
    for (std::size_t i = 0; i < counts.size(); ++i) {
      fmt::print("{:<18}{:>8}{:>10.3f}{:>10.2f}\n", name, counts[i], efforts[i].seconds,
                 efforts[0].seconds / efforts[i].seconds);
    }
  }
}

void growth() {
  const auto spread_over_15_hours = [](int count) {
    std::vector<double> times;
    for (int i = 1; i <= count; ++i) times.push_back(15.0 * i / count);
    return load("ryan", {{"design.times", fmt::format("[{}]", fmt::join(times, ","))}});
  };
  fmt::print(
      "The cost of a gradient, in ns per inner sample on one thread\n{:<16}{:>12}{:>12}{:>8}\n",
      "method", "15 times", "150 times", "ratio");
  for (const auto& [name, method] :
       {std::pair("default", Method{}), std::pair("nested, M = 1", Method::nested(1))}) {
    const std::vector<Effort> efforts =
        fastest({on_threads(1, gradient(spread_over_15_hours(15), method, 16384)),
                 on_threads(1, gradient(spread_over_15_hours(150), method, 16384))},
                5);
    const double few = nanoseconds_per(efforts[0].inner_samples, efforts[0]);
    const double many = nanoseconds_per(efforts[1].inner_samples, efforts[1]);
    fmt::print("{:<16}{:>12.0f}{:>12.0f}{:>8.1f}\n", name, few, many, many / few);
  }
}

void equations() {
  const Subject built_in = load("ryan");
  const Subject formula =
      load("ryan",
           {{"model", "{observe = '400 * ka / (V * (ka - ke)) * (exp(-ke * t) - exp(-ka * t))'}"},
            {"dose", ""}});
  const Subject rates = load(
      "ryan", {{"model", "{observe = 'x / V', rates = {g = '-ka * g', x = 'ka * g - ke * x'}}"},
               {"dose.cmt", "g"}});
  fmt::print(
      "The gradient of the Ryan study, in ns per inner sample on one "
      "thread\n{:<16}{:>10}{:>10}{:>10}{:>22}\n",
      "method", "built in", "formula", "ODE", "formula / built in");
  for (const auto& [name, method] :
       {std::pair("default", Method{}), std::pair("nested, M = 1", Method::nested(1))}) {
    std::vector<double> costs;
    for (const Effort& effort : fastest({on_threads(1, gradient(built_in, method, 8192)),
                                         on_threads(1, gradient(formula, method, 8192)),
                                         on_threads(1, gradient(rates, method, 8192))},
                                        5)) {
      costs.push_back(nanoseconds_per(effort.inner_samples, effort));
    }
    fmt::print("{:<16}{:>10.0f}{:>10.0f}{:>10.0f}{:>22.2f}\n", name, costs[0], costs[1], costs[2],
               costs[1] / costs[0]);
  }
}

void memory() {
  const Subject ryan = load("ryan");
  fmt::print("Peak memory of the process so far\n{:<16}{:>14}{:>14}{:>8}\n", "method",
             "outer samples", "inner samples", "MB");
  const auto report = [&](const char* name, const Method& method, std::uint64_t samples) {
    const Effort effort = gradient(ryan, method, samples)();
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("{:<16}{:>14}{:>14}{:>8.1f}\n", name, effort.outer_samples, effort.inner_samples,
               static_cast<double>(usage.ru_maxrss) / 1024);
  };
  report("goda2022", Method::goda2022(), 1000);
  report("goda2022", Method::goda2022(), 10'000'000);
  report("nested", Method::nested(1U << 23U), 4);
  report("default", {}, 1'000'000);
}

}  // namespace lindley::perf
