// A benchmark only measures, and yields tables. Times drift between runs, so the figures to quote
// are ratios within one table.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "results/run.hpp"

namespace lindley::perf {

struct Settings {
  bool quick = false;
  int threads = 1;        ///< the most to use
  std::string yardstick;  ///< a program that prints {"ns_per_outer": ...}, or empty
  std::string python;     ///< an interpreter that has the peers' packages, or empty

  /// A quick run has a sixteenth of the samples, and does nothing twice.
  [[nodiscard]] std::uint64_t scaled(std::uint64_t count) const {
    return quick ? (count + 15) / 16 : count;
  }
  [[nodiscard]] int rounds(int count) const { return quick ? 1 : count; }
};

using Tables = std::vector<Table>;

Tables throughput(const Settings& settings);
Tables levels(const Settings& settings);
Tables shares(const Settings& settings);

Tables threads(const Settings& settings);
Tables ranks(const Settings& settings);
Tables projection(const Settings& settings);
Tables growth(const Settings& settings);

Tables efficiency(const Settings& settings);
Tables coverage(const Settings& settings);

Tables search(const Settings& settings);
Tables studies(const Settings& settings);

Tables jax(const Settings& settings);
Tables pyro(const Settings& settings);

}  // namespace lindley::perf
