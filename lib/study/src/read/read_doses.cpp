#include <numeric>

#include <fmt/format.h>

#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::uint64_t most_additional_doses = 1'000'000'000;

void read_series(const Entry& table, pk::Dose& dose) {
  if (const Entry* addl = table.find("addl")) {
    dose.additional = addl->as_count(0, most_additional_doses);
  }
  if (const Entry* ss = table.find("ss")) dose.steady_state = ss->as_flag();
  const Entry* ii = table.find("ii");
  if (dose.is_series() && ii == nullptr) table.refuse("needs ii, the time between doses");
  if (ii == nullptr) return;
  dose.interval = ii->as_positive();
  if (!dose.steady_state && table.find("addl") == nullptr) {
    ii->refuse("needs addl or ss = true, or else only one dose would be given");
  }
}

/// An amount or a duration: a number, or a range for the search to choose from.
pk::Quantity read_dose_quantity(const Entry& entry, std::size_t dose,
                                std::vector<DoseVariable>& variables) {
  if (entry.kind != Entry::Kind::table) return pk::Quantity::known(entry.as_positive());
  entry.allow_only({"min", "max", "start"});
  const Interval range{entry.at("min").as_positive(), entry.at("max").as_number()};
  if (range.upper <= range.lower) entry.at("max").refuse("must be above min");
  double start = std::midpoint(range.lower, range.upper);
  if (const Entry* given = entry.find("start")) {
    start = given->as_number();
    if (start < range.lower || start > range.upper) given->refuse("must lie between min and max");
  }
  variables.push_back({dose, entry.key, range, start});
  return pk::Quantity::design(variables.size() - 1);
}

pk::Dose read_dose(const Entry& table, std::size_t position, std::vector<DoseVariable>& variables) {
  table.allow_only({"amt", "time", "dur", "rate", "ii", "addl", "ss", "cmt"});
  pk::Dose dose{.amount = read_dose_quantity(table.at("amt"), position, variables)};
  if (const Entry* time = table.find("time")) dose.time = time->as_number();
  read_series(table, dose);

  const Entry* infusion = table.find_one({"dur", "rate"});
  if (infusion != nullptr && infusion->key == "dur") {
    dose.duration = read_dose_quantity(*infusion, position, variables);
  } else if (infusion != nullptr) {
    dose.rate = infusion->as_positive();
  }
  return dose;
}

}  // namespace

std::span<const Entry> read_doses(const Entry& document, Protocol& study) {
  const Entry* list = document.find("dose");
  if (list == nullptr) return {};
  if (list->as_list().size() > most_doses) {
    list->refuse(
        fmt::format("must be at most {} doses; give a series with ii and addl", most_doses));
  }
  for (const Entry& table : list->children) {
    study.doses.push_back(read_dose(table, study.doses.size(), study.dose_variables));
  }
  return list->children;
}

}  // namespace lindley::study_impl
