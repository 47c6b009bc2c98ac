#include "table/compartments.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "text/numerals.hpp"

namespace lindley::study_impl {
namespace {

/// The compartments that a dose can enter, in the order in which `cmt` counts them.
class Compartments {
 public:
  explicit Compartments(const Entry& document) {
    const Entry& model = document.at("model");
    if (const Entry* absorption = model.find("absorption")) {
      is_built_in_ = true;
      if (!same_letters(trimmed(absorption->text), "none")) names_.emplace_back("depot");
      names_.emplace_back("central");
    } else if (const Entry* rates = model.find("rates")) {
      for (const Entry& rate : rates->children) names_.push_back(rate.key);
    }
  }

  [[nodiscard]] bool is_built_in() const { return is_built_in_; }
  [[nodiscard]] const std::string& name(std::size_t position) const { return names_[position]; }

  /// Nothing if there is no such compartment.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view code) const {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const bool is_named = is_built_in_ ? same_letters(code, names_[i]) : code == names_[i];
      if (is_named || plain_number(code) == static_cast<double>(i + 1)) return i;
    }
    return {};
  }

  [[nodiscard]] std::optional<std::size_t> entered_by(const Entry& dose) const {
    const Entry* cmt = dose.find("cmt");
    if (cmt == nullptr) return is_built_in_ || names_.size() == 1 ? find("1") : std::nullopt;
    return find(cmt->kind == Entry::Kind::number ? fmt::format("{}", cmt->number) : cmt->text);
  }

  /// For each compartment that is dosed, the first dose into it.
  [[nodiscard]] std::map<std::size_t, const Entry*> first_doses(const Entry& doses) const {
    std::map<std::size_t, const Entry*> firsts;
    for (const Entry& dose : doses.children) {
      if (const auto position = entered_by(dose)) firsts.emplace(*position, &dose);
    }
    return firsts;
  }

 private:
  std::vector<std::string> names_;
  bool is_built_in_ = false;
};

/// Only a built-in model says which of its compartments is the blood.
void check_stated_routes(const Entry& doses, const Compartments& compartments,
                         const Subject& subject) {
  std::map<std::string_view, const StatedRoute*> routes;
  for (const DoseEvent& event : subject.doses) {
    if (event.route) routes[event.keys.place] = &*event.route;
  }
  for (const Entry& dose : doses.children) {
    const auto stated = routes.find(dose.place);
    const auto entered = compartments.entered_by(dose);
    if (!compartments.is_built_in() || stated == routes.end() || !entered) continue;
    if (stated->second->is_intravenous == (compartments.name(*entered) == "central")) continue;
    throw InputError(fmt::format(
        "{}conflicts with the study, where this dose goes into \"{}\"; change model.absorption or "
        "the row's CMT, or drop the column",
        stated->second->about, compartments.name(*entered)));
  }
}

/// Whether a sample's CMT is what the model observes; nothing if it is none of the model's.
std::optional<bool> is_observed(const std::string& code, const Compartments& compartments,
                                const Protocol& study) {
  const auto position = compartments.find(code);
  if (const auto* model = std::get_if<EquationModel>(&study.model)) {
    if (!position) return {};
    return equations::observes(model->system, *position);
  }
  const auto number = plain_number(code);
  // NONMEM has no depot for zero-order absorption.
  if (number) return *number == (std::get<pk::Model>(study.model).absorption_rate ? 2 : 1);
  if (!position) return {};
  return compartments.name(*position) == "central";
}

}  // namespace

void check_dosed_compartments(Entry& document, const Entry& own_doses, const Subject& subject) {
  const Compartments compartments(document);
  const Entry* doses = document.find("dose");
  if (doses == nullptr || subject.doses.empty()) return;
  check_stated_routes(*doses, compartments, subject);

  const auto own = compartments.first_doses(own_doses);
  if (own.empty()) return;
  const auto entered = compartments.first_doses(*doses);
  for (const auto& [position, dose] : entered) {
    const Entry* cmt = dose->find("cmt");
    if (cmt == nullptr && own.size() > 1) {
      document.doubts.push_back(fmt::format(
          "{}: has no CMT, and the study's doses take several routes; it goes into \"{}\"",
          dose->place, compartments.name(position)));
    }
    // A name leaves no doubt, and the command line has the last word.
    if (own.contains(position) || cmt == nullptr || cmt->kind != Entry::Kind::number ||
        cmt->overridden)
      continue;
    const std::string conflict =
        fmt::format("{}: CMT = {}: is \"{}\", but the study's dose at {} goes into \"{}\"",
                    cmt->place, cmt->number, compartments.name(position),
                    own.begin()->second->place, compartments.name(own.begin()->first));
    // A second route may be meant, but only if the two numberings agree on the first.
    if (position == entered.begin()->first) {
      throw InputError(conflict +
                       "; to end the conflict, write the compartment's name in CMT, drop the "
                       "column, or change the study's dose");
    }
    if (!compartments.is_built_in())
      document.doubts.push_back(conflict + "; the table is followed");
  }
}

void check_sampled_compartment(Entry& document, const Protocol& study, const Subject& subject) {
  if (!subject.sampled) return;
  const auto& [code, place] = *subject.sampled;
  const std::optional<bool> observed = is_observed(code, Compartments(document), study);
  if (observed.value_or(!plain_number(code))) return;
  const std::string conflict = fmt::format(
      "{}: CMT = {}: is not the compartment that the study observes", place, excerpt(code));
  // Infusions leave no doubt about the route, and their samples are often numbered as an output.
  const auto is_infused = [](const pk::Dose& dose) {
    return dose.is_infusion() && dose.into == pk::Compartment::central;
  };
  if (!observed || (!study.doses.empty() && std::ranges::all_of(study.doses, is_infused))) {
    document.doubts.push_back(conflict + ", but these samples are taken to be of that");
    return;
  }
  throw InputError(
      conflict +
      ", so the table seems to be of another route or quantity; to end the conflict, "
      "change the model, or write CMT = 0 in the samples if they are what it observes");
}

}  // namespace lindley::study_impl
