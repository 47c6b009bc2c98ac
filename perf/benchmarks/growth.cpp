// How time and memory grow with the size of a problem. A process's peak memory never falls, so each
// size runs in a process of its own.
#include <functional>

#include "benchmarks/benchmarks.hpp"
#include "subjects/job.hpp"

namespace lindley::perf {
namespace {

struct Dimension {
  std::string name;
  std::string title;
  Labels methods;
  std::vector<std::uint64_t> sizes;
  std::function<Job(const std::string& method, std::uint64_t size)> job;
};

Table growth_with(const Dimension& dimension, const Settings& settings) {
  Table table{.name = dimension.name,
              .title = dimension.title + ", on one thread. Ratios are to the row above",
              .labels = {"method", dimension.name},
              .columns = {time_column("seconds"),
                          {"ns per inner"},
                          {"time ratio", Better::lower},
                          {"peak MB", Better::lower},
                          {"memory ratio"}},
              .charts = {{dimension.name, "seconds"}, {dimension.name, "peak MB", false}}};
  for (const std::string& method : dimension.methods) {
    std::vector<double> peaks(dimension.sizes.size());
    std::vector<Timed> runs;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
      // Only a short run can hide between two disturbances, so all are made about as long.
      Job job = dimension.job(method, dimension.sizes[i]);
      job.repeats = settings.quick ? 1 : dimension.sizes.back() / dimension.sizes[i];
      runs.emplace_back([&peaks, job, i] {
        const Footprint footprint = run_apart(job, 1, 1);
        peaks[i] = footprint.peak_megabytes;
        return footprint.effort;
      });
    }
    const std::vector<Effort> efforts = fastest(runs, settings.rounds(5));
    for (std::size_t i = 0; i < peaks.size(); ++i) {
      table.rows.push_back({{method, std::to_string(dimension.sizes[i])},
                            {efforts[i].seconds, ns_per_inner(efforts[i]),
                             i > 0 ? efforts[i].seconds / efforts[i - 1].seconds : NAN, peaks[i],
                             i > 0 ? peaks[i] / peaks[i - 1] : NAN}});
    }
  }
  return table;
}

}  // namespace

Tables growth(const Settings& settings) {
  const Labels methods{"default", "goda2022"};
  const auto decades_from = [&](std::uint64_t least) {
    const std::uint64_t first = settings.scaled(least);
    return std::vector{first, 10 * first, 100 * first};
  };
  const std::uint64_t samples = settings.scaled(1024);
  const std::vector<Dimension> dimensions{
      {"samples", "Growth with the outer samples", methods, decades_from(3200),
       [](const std::string& method, std::uint64_t size) {
         return Job{method, size};
       }},
      {"depth",
       "Growth with the inner samples in each of 4 outer ones",
       {"nested"},
       decades_from(8000),
       [](const std::string& method, std::uint64_t size) {
         return Job{method + " M=" + std::to_string(size), 4};
       }},
      {"observations",
       "Growth with the observations",
       {"default", "nested M=1"},
       {15, 150, 1500},
       [=](const std::string& method, std::uint64_t size) {
         return Job{.method = method, .samples = samples, .observations = size};
       }},
      {"parameters",
       "Growth with the parameters of a sum of bumps, seen 60 times",
       methods,
       {3, 10, 30},
       [=](const std::string& method, std::uint64_t size) {
         return Job{method, samples, 0, "bumps", 60, size};
       }}};
  Tables tables;
  for (const Dimension& dimension : dimensions) tables.push_back(growth_with(dimension, settings));
  return tables;
}

}  // namespace lindley::perf
