// What the end-to-end tests share.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace lindley::test {

using Arguments = std::vector<std::string>;
using Json = nlohmann::json;

inline std::string study(const std::string& name) { return LINDLEY_STUDIES "/" + name + ".toml"; }

inline Finished run(const Arguments& arguments) { return Process(arguments).finish(); }

inline Json run_json(Arguments arguments) {
  arguments.emplace_back("--json");
  const Finished finished = run(arguments);
  BOOST_TEST_REQUIRE(finished.status == 0, finished.err);
  return Json::parse(finished.out);
}

/// Without the keys that differ between equal runs.
inline Json timeless(Json result) {
  result.erase("seconds");
  result.erase("threads");
  return result;
}

inline void check_holds(const std::string& text, const std::string& part) {
  BOOST_TEST(text.find(part) != std::string::npos, "no '" << part << "' in:\n" << text);
}

/// Allows four standard errors on top of the reference's own error.
inline void check_estimate(double value, double error, double reference, double reference_error) {
  BOOST_TEST(std::abs(value - reference) <= 4 * error + reference_error,
             value << " +- " << error << " is not " << reference);
}

inline Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace lindley::test
