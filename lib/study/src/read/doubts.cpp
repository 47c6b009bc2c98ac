#include "read/doubts.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "protocol/timeline.hpp"

namespace lindley::study_impl {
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

double last_dose_time(const pk::Dose& dose) {
  return dose.time + static_cast<double>(dose.additional) * dose.interval;
}

/// Other doses carry a series on as long as each comes about when the next is due.
double end_of_dosing(const pk::Dose& series, const std::vector<pk::Dose>& by_time) {
  double end = last_dose_time(series);
  for (const pk::Dose& dose : by_time) {
    if (dose.time > end + 1.5 * series.interval) break;
    const bool goes_on = last_dose_time(dose) > end + 0.5 * series.interval;
    if (goes_on && !dose.steady_state) end = last_dose_time(dose);
  }
  return end;
}

/// "At steady state" sounds as if the doses went on, but they do so only with addl.
void doubt_washout(const Entry& document, const Protocol& study, Use use,
                   std::vector<std::string>& doubts) {
  if (std::ranges::none_of(study.doses, &pk::Dose::steady_state)) return;
  const Entry* times = document.at("design").find("times");
  const bool only_rates_times = use == Use::evaluation && times != nullptr && times->overridden;
  const TimeSet allowed = allowed_times(study);
  double reach = std::ranges::max(study.design.times);
  if (!only_rates_times && !allowed.pieces().empty()) {
    reach = std::max(reach, allowed.pieces().back().upper);
  }
  std::vector<pk::Dose> by_time = study.doses;
  std::ranges::stable_sort(by_time, {}, &pk::Dose::time);
  for (std::size_t i = 0; i < study.doses.size(); ++i) {
    const pk::Dose& series = study.doses[i];
    if (!series.steady_state) continue;
    const double end = end_of_dosing(series, by_time);
    const double missed = std::ceil((reach - end) / series.interval - 1e-9) - 1;
    if (missed < 1) continue;
    doubts.push_back(document.at("dose").children[i].at("ss").about(
        fmt::format("dosing stops at time {:g}, so samples from {:g} to {:g} see a washout and no "
                    "steady state; "
                    "if the doses go on, add {:g} more with addl",
                    end, end + series.interval, reach, missed)));
    return;
  }
}

}  // namespace

std::vector<std::string> doubts_about(const Entry& document, const Protocol& study, Use use) {
  std::vector<std::string> doubts;
  collect_doubts(document, doubts);
  doubt_washout(document, study, use, doubts);
  return doubts;
}

}  // namespace lindley::study_impl
