#include <algorithm>
#include <utility>

#include "document/standard_form.hpp"
#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

enum class Absorption { none, first_order, zero_order };

/// Every PK parameter is positive, save that a lag may be zero.
void check_range(const Entry& parameter) {
  const auto check_least = [&](const Entry& least) {
    return parameter.key == "lag" ? least.as_non_negative() : least.as_positive();
  };
  if (parameter.kind != Entry::Kind::table) {
    check_least(parameter);
  } else if (const Entry* min = parameter.find("min")) {
    check_least(*min);
  } else if (const Entry* mean = parameter.find("mean")) {
    const Entry& sd = parameter.at("sd");
    if (3 * sd.number > mean->as_positive()) {
      sd.refuse("must be at most a third of the mean, since " + parameter.key +
                " cannot be negative; a log-normal prior (median, cv) may be wider");
    }
  }
}

/// Hands out the parameters, and notices any that the model never asked for.
class ParameterPool {
 public:
  ParameterPool(const Entry& table, const Parameters& parameters)
      : table_(table), parameters_(parameters) {
    table.allow_only(pk_parameter_names);
  }

  pk::Quantity take(const Words& names) {
    const Entry& entry = table_.at_one(names);
    check_range(entry);
    taken_.push_back(entry.key);
    if (entry.kind != Entry::Kind::table) return pk::Quantity::known(entry.number);
    const auto& uncertain = parameters_.uncertain;
    const auto found = std::ranges::find(uncertain, entry.key, &Parameter::name);
    return pk::Quantity::parameter(static_cast<std::size_t>(found - uncertain.begin()));
  }

  pk::Quantity take_or(std::string_view name, double fallback) {
    return find(name) != nullptr ? take({name}) : pk::Quantity::known(fallback);
  }

  [[nodiscard]] const Entry* find(std::string_view name) const { return table_.find(name); }

  void refuse_unused() const {
    for (const Entry& entry : table_.children) {
      if (!is_among(taken_, entry.key)) {
        entry.refuse(
            "is not used with these compartments, this absorption and these doses; remove it");
      }
    }
  }

 private:
  const Entry& table_;
  const Parameters& parameters_;
  Words taken_;
};

/// Whether a dose skips the absorption. As in NONMEM, a depot is compartment 1.
bool bypasses_depot(const Entry& table, Absorption absorption) {
  const Entry* cmt = table.find("cmt");
  if (cmt == nullptr) return false;
  const Words names = absorption == Absorption::none ? Words{"central"} : Words{"depot", "central"};
  // With zero-order absorption a number would be ambiguous, since NONMEM has no depot then.
  if (cmt->kind != Entry::Kind::number || absorption == Absorption::zero_order) {
    return cmt->as_one_of(names) == 1;
  }
  if (cmt->number != 1 && cmt->number != static_cast<double>(names.size())) {
    cmt->refuse(names.size() == 1 ? "must be 1 or \"central\""
                                  : "must be 1 or \"depot\", or 2 or \"central\"");
  }
  return cmt->number == 2;
}

/// Sends a dose through the absorption, unless it bypasses that.
void route(pk::Dose& dose, const Entry& table, Absorption absorption, ParameterPool& pool) {
  if (bypasses_depot(table, absorption)) return;

  dose.lag = pool.take_or("lag", 0);
  dose.bioavailability = pool.take_or("F", 1);
  if (absorption == Absorption::first_order) dose.into = pk::Compartment::depot;
  if (absorption == Absorption::zero_order) {
    if (const Entry* infusion = table.find_one({"dur", "rate"})) {
      infusion->refuse(
          "conflicts with the absorption time D1; an infusion needs cmt = \"central\"");
    }
    dose.duration = pool.take({"D1"});
  }
  if (dose.jumps() && !dose.lag.is_known()) {
    pool.find("lag")->refuse(
        "must be known for the bolus " + table.path +
        ": a concentration that jumps at an uncertain time has no unbiased gradient. "
        "Give the dose a dur, or the model an absorption");
  }
}

}  // namespace

void read_pk_model(const Entry& document, Protocol& study) {
  const Entry& table = document.at("model");
  const auto compartments = table.at("compartments").as_count(1, pk::Model::max_compartments);
  const auto absorption = static_cast<Absorption>(
      table.at("absorption").as_one_of({"none", "first-order", "zero-order"}));

  ParameterPool pool(document.at("parameters"), study.parameters);
  pk::Model model{.volume = pool.take({"V", "V1"}), .elimination = pool.take({"CL", "ke"})};
  if (pool.find("ke") != nullptr) model.eliminated_by = pk::Model::Elimination::rate_constant;
  if (compartments >= 2) model.peripherals.push_back({pool.take({"Q"}), pool.take({"V2"})});
  if (compartments == 3) model.peripherals.push_back({pool.take({"Q3"}), pool.take({"V3"})});

  const std::span<const Entry> doses = read_doses(document, study);
  if (doses.empty()) document.refuse("needs at least one [[dose]]");
  for (std::size_t i = 0; i < doses.size(); ++i) route(study.doses[i], doses[i], absorption, pool);
  if (std::ranges::count(study.doses, pk::Compartment::depot, &pk::Dose::into) > 0) {
    model.absorption_rate = pool.take({"ka"});
  }
  pool.refuse_unused();
  study.model = std::move(model);
}

}  // namespace lindley::study_impl
