#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "lindley/error.hpp"
#include "lindley/evaluate.hpp"

namespace checks {

/// Within four standard errors, plus the accuracy of the truth itself. `largest_se` keeps the check
/// sharp: a huge error bar would agree with anything.
inline void agrees(double estimate, double se, double truth, double largest_se,
                   double accuracy = 1e-6) {
  BOOST_TEST_INFO_SCOPE(estimate << " +- " << se << " against " << truth);
  BOOST_TEST(std::abs(estimate - truth) <= 4 * se + accuracy);
  BOOST_TEST(se <= largest_se);
}

inline bool warns(const std::vector<lindley::Warning>& warnings, lindley::Warning::Kind kind) {
  for (const lindley::Warning& warning : warnings) {
    if (warning.kind == kind) return true;
  }
  return false;
}

/// `action` must throw an Error whose message holds `words`.
template <class Error = lindley::InputError>
void fails_with(const std::string& words, const auto& action) {
  try {
    action();
    BOOST_ERROR("no error where \"" << words << "\" was expected");
  } catch (const Error& error) {
    BOOST_TEST(std::string(error.what()).find(words) != std::string::npos,
               "\"" << error.what() << "\" lacks \"" << words << "\"");
  }
}

}  // namespace checks
