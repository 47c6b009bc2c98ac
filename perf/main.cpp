#include <algorithm>
#include <cstdio>
#include <exception>
#include <functional>
#include <string>
#include <vector>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include "benchmarks.hpp"

int main(int argc, char** argv) try {
  using namespace lindley::perf;
  std::string yardstick;
  // Memory comes first, since a process's peak never falls.
  const std::vector<std::pair<std::string, std::function<void()>>> benchmarks{
      {"memory", memory},       {"throughput", [&] { throughput(yardstick); }},
      {"threads", threads},     {"growth", growth},
      {"equations", equations}, {"efficiency", efficiency},
      {"coverage", coverage},   {"search", search},
      {"studies", studies}};

  CLI::App app("Lindley's benchmarks. Run them on an otherwise idle machine.");
  std::vector<std::string> chosen;
  app.add_option("benchmarks", chosen, "Those to run; all by default")
      ->check(CLI::IsMember(benchmarks));
  app.add_option(
         "--yardstick", yardstick,
         "A program that prints {\"ns_per_outer\": ...}, to time in turns with `throughput`")
      ->check(CLI::ExistingFile);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  for (const auto& [name, run] : benchmarks) {
    if (!chosen.empty() && std::find(chosen.begin(), chosen.end(), name) == chosen.end()) continue;
    run();
    fmt::print("\n");
    std::fflush(stdout);
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "lindley-perf: {}\n", error.what());
  return 1;
}
