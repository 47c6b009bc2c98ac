// What the command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lindley/method.hpp"
#include "study/document.hpp"

namespace lindley::app {

enum class Command { optimize, evaluate, compare, sweep, diagnose };

struct Request {
  Command command = Command::optimize;
  std::string study;
  std::vector<Override> overrides;
  std::uint64_t seed = default_seed;
  std::optional<int> threads;
  bool json = false;

  bool gradient = false;
  std::optional<double> tolerance;
  std::optional<std::uint64_t> samples;
  std::optional<std::size_t> levels;
  std::vector<Override> schedules;  ///< to compare
  std::optional<std::size_t> from;  ///< the numbers of samples to sweep
  std::optional<std::size_t> to;
};

/// The whole answer to --help or --version.
struct Reply {
  std::string text;
};

/// Throws InputError.
std::variant<Request, Reply> parse_arguments(int argc, const char* const* argv);

}  // namespace lindley::app
