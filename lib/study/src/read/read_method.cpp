#include <algorithm>
#include <array>
#include <variant>

#include "protocol/method_words.hpp"
#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::uint64_t most_count =
    1'000'000'000'000'000;  // any count below this is exact as a double

const Words estimate_keys{"preset", "estimator", "form", "sampling", "proposal", "inner_samples"};
const Words multilevel_keys{"coupling", "tau", "w0"};
const Words robust_keys{"scoring_steps", "degrees_of_freedom", "prior_share"};
const Words global_keys{"starts", "exchange"};
const Words ascent_keys{"outer_samples",       "rule",    "learning_rate",
                        "learning_rate_decay", "average", "stop_in_noise"};
const Words limit_keys{"iterations", "max_inner_samples", "max_seconds"};

const Words preset_words{"goda2022"};
const Words rule_words{"amsgrad", "adam", "rmsprop", "adagrad", "nesterov", "robbins-monro"};

const Entry* find_any(const Entry& table, const Words& keys) {
  const auto found = std::ranges::find_first_of(table.children, keys, {}, &Entry::key);
  return found == table.children.end() ? nullptr : &*found;
}

void refuse_any(const Entry& table, const Words& keys, std::string_view rule) {
  if (const Entry* entry = find_any(table, keys)) entry->refuse(rule);
}

template <class Choice>
void read_choice(const Entry& table, std::string_view key, const Words& words, Choice& choice) {
  if (const Entry* entry = table.find(key)) choice = static_cast<Choice>(entry->as_one_of(words));
}

double read_share(const Entry& entry) {
  if (entry.as_non_negative() > 1) entry.refuse("must be from 0 to 1");
  return entry.number;
}

void read_levels(const Entry& table, Method& method) {
  read_choice(table, "coupling", coupling_words, method.coupling);
  if (const Entry* tau = table.find("tau")) {
    if (tau->as_number() <= 1) tau->refuse("must be above 1, or the expected cost is infinite");
    if (tau->number > 4) tau->refuse("must be at most 4");
    method.level_decay = tau->number;
  }
  if (const Entry* w0 = table.find("w0")) {
    if (w0->as_number() <= 0 || w0->number >= 1) w0->refuse("must lie strictly between 0 and 1");
    method.base_share = w0->number;
  }
}

void read_proposal(const Entry& table, Proposal& proposal) {
  if (const Entry* entry = table.find("proposal")) {
    const std::array<Proposal, 3> proposals{RobustProposal{}, LaplaceProposal{}, PriorProposal{}};
    proposal = proposals.at(entry->as_one_of(proposal_words));
  }
  auto* robust = std::get_if<RobustProposal>(&proposal);
  if (robust == nullptr) return refuse_any(table, robust_keys, "needs proposal = \"robust\"");

  if (const Entry* steps = table.find("scoring_steps")) {
    robust->scoring_steps = static_cast<int>(steps->as_count(0, 100));
  }
  if (const Entry* degrees = table.find("degrees_of_freedom")) {
    robust->degrees_of_freedom = static_cast<int>(degrees->as_count(2, 30));
    if (*robust->degrees_of_freedom % 2 != 0) degrees->refuse("must be even");
  }
  if (const Entry* share = table.find("prior_share")) robust->prior_share = read_share(*share);
}

void read_estimate(const Entry& table, Method& method) {
  read_choice(table, "estimator", estimator_words, method.estimator);
  if (method.estimator == Estimator::nested) {
    refuse_any(table, multilevel_keys, "needs estimator = \"mlmc\"");
    method = Method::nested(1);
  }
  if (const Entry* count = table.find("inner_samples")) {
    method.inner_samples = count->as_count(1, 1U << 20U);
  }
  read_choice(table, "form", form_words, method.form);
  read_choice(table, "sampling", sampling_words, method.sampling);
  read_levels(table, method);
  read_proposal(table, method.proposal);
}

UpdateRule read_rule(const Entry& entry) {
  const std::array rules{amsgrad(), adam(), rmsprop(), adagrad(), nesterov(), robbins_monro()};
  return rules.at(entry.as_one_of(rule_words));
}

void read_ascent(const Entry& table, Ascent& ascent) {
  if (const Entry* count = table.find("outer_samples")) {
    ascent.outer_samples = count->as_count(4, 10'000'000'000);
  }
  if (const Entry* rule = table.find("rule")) ascent.rule = read_rule(*rule);
  if (const Entry* rate = table.find("learning_rate")) ascent.schedule.rate = rate->as_positive();
  if (const Entry* decay = table.find("learning_rate_decay")) {
    ascent.schedule.decay = read_share(*decay);
  }
  if (const Entry* flag = table.find("average")) ascent.average = flag->as_flag();
  if (const Entry* flag = table.find("stop_in_noise")) ascent.stop_in_noise = flag->as_flag();
}

void read_search(const Entry& table, std::variant<GlobalSearch, Ascent>& search) {
  auto* global = std::get_if<GlobalSearch>(&search);
  if (global != nullptr && find_any(table, ascent_keys) == nullptr) {
    if (const Entry* starts = table.find("starts")) global->starts = starts->as_count(1, 10'000);
    if (const Entry* flag = table.find("exchange")) global->exchange = flag->as_flag();
    return;
  }
  if (const Entry* entry = find_any(table, global_keys)) {
    const Entry* cause = global != nullptr ? find_any(table, ascent_keys) : table.find("preset");
    entry->refuse("belongs to the automatic search, but " + cause->key + " selects a plain ascent");
  }
  if (global != nullptr) search = Ascent{};
  read_ascent(table, std::get<Ascent>(search));
}

void read_limits(const Entry& table, Limits& limits) {
  if (const Entry* count = table.find("iterations"))
    limits.iterations = count->as_count(1, most_count);
  if (const Entry* count = table.find("max_inner_samples")) {
    limits.inner_samples = count->as_count(1, most_count);
  }
  if (const Entry* seconds = table.find("max_seconds")) limits.seconds = seconds->as_positive();
}

}  // namespace

Settings read_method(const Entry& table) {
  Words keys;
  for (const Words& group :
       {estimate_keys, multilevel_keys, robust_keys, global_keys, ascent_keys, limit_keys}) {
    keys.insert(keys.end(), group.begin(), group.end());
  }
  table.allow_only(keys);

  Settings settings;
  if (const Entry* preset = table.find("preset")) {
    settings.preset = preset_words[preset->as_one_of(preset_words)];
    settings.options = OptimizeOptions::goda2022();
  }
  read_estimate(table, settings.options.method);
  read_search(table, settings.options.search);
  read_limits(table, settings.options.limits);
  if (const Entry* rule = table.find("rule"))
    settings.rule = rule_words[rule->as_one_of(rule_words)];
  return settings;
}

}  // namespace lindley::study_impl
