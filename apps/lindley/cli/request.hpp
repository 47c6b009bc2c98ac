// What the command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "files/report_folder.hpp"
#include "lindley/study.hpp"

namespace lindley::app {

enum class Command { optimize, evaluate, compare, sweep, diagnose, check, init, repeat };

struct Request {
  Command command = Command::optimize;
  std::string study;                      ///< the file to read, or for `init` the one to write
  std::optional<study::Record> recorded;  ///< in its place, for a run that is repeated
  std::vector<std::string> tables;
  std::optional<std::string> id;  ///< the subject in them
  std::vector<study::Change> changes;
  std::vector<std::vector<double>> times;  ///< only `compare` takes more than one list
  std::uint64_t seed = default_seed;
  std::size_t threads = 0;  ///< zero for the default
  bool json = false;
  std::optional<std::string> out;  ///< the folder for the report
  bool force = false;              ///< whether the user's files may be replaced
  std::optional<std::string> checkpoint;
  std::optional<double> checkpoint_every;  ///< in seconds
  bool resume = false;

  bool gradient = false;
  std::optional<double> tolerance;
  std::optional<std::uint64_t> samples;
  std::optional<std::size_t> levels;
  std::optional<std::size_t> from;  ///< the numbers of samples to sweep
  std::optional<std::size_t> to;
  std::optional<std::string> example;  ///< the shipped study for `init`
  bool list = false;

  [[nodiscard]] Replace may_replace() const {
    return force ? Replace::anything : Replace::earlier_run;
  }
};

/// The whole answer to --help or --version.
struct Reply {
  std::string text;
};

/// Throws InputError.
std::variant<Request, Reply> parse_arguments(int argc, const char* const* argv);

/// For `repeat`: the recorded request, with this one's wishes for output. Throws InputError.
Request recalled(const Request& repeat);

}  // namespace lindley::app
