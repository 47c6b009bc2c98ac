#include "study/doubts.hpp"

#include <cmath>

#include <fmt/format.h>

namespace lindley::app {
namespace {

void doubt_scale(const Entry& entry, std::vector<std::string>& doubts) {
  const bool is_spread =
      entry.path.starts_with("error.") ||
      (entry.path.starts_with("parameters.") && entry.path != "parameters." + entry.key);
  if (!is_spread || entry.text.find('%') != entry.text.npos) return;
  const double value = entry.number;
  const auto doubt = [&](double as_read, double as_meant, double cure) {
    doubts.push_back(entry.about(
        fmt::format("is read as {0:g}%; write {1:g} for {2:g}%, or \"{0:g}%\" if that is meant",
                    as_read, cure, as_meant)));
  };
  if (entry.key == "cv" && value < 2) doubt(value, 100 * value, 100 * value);
  if ((entry.key == "proportional_sd" && value >= 1) ||
      ((entry.key == "omega" || entry.key == "log_sd") && value >= 3)) {
    doubt(100 * value, value, value / 100);
  }
  if ((entry.key == "proportional_variance" && value >= 1) ||
      (entry.key == "omega2" && value >= 9)) {
    doubts.push_back(entry.about(
        fmt::format("is a variance, and is read as an SD of {:.3g}%; for {:g}%, write {:g}",
                    100 * std::sqrt(value), value, value * value / 1e4)));
  }
}

void collect_doubts(const Entry& entry, std::vector<std::string>& doubts) {
  doubts.insert(doubts.end(), entry.doubts.begin(), entry.doubts.end());
  if (entry.kind == Entry::Kind::number) doubt_scale(entry, doubts);
  for (const Entry& child : entry.children) collect_doubts(child, doubts);
}

}  // namespace

std::vector<std::string> doubts_about(const Entry& document) {
  std::vector<std::string> doubts;
  collect_doubts(document, doubts);
  return doubts;
}

}  // namespace lindley::app
