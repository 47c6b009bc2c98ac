// From the structs of a Description to the tree that its file would give. So both are checked by
// the same readers, and result.json can record either.
#include <type_traits>

#include "api/access.hpp"
#include "document/standard_form.hpp"

namespace lindley::study {
namespace {

using impl::Entry;

/// A member as an entry of a table or a list, or as nothing if it is unset or empty.
class Field {
 public:
  Field(const std::string& key, const auto& member) {
    set(member);
    if (entry_) entry_->key = key;
  }

  [[nodiscard]] Entry entry() const { return entry_.value_or(blank(Entry::Kind::table)); }

 private:
  static Entry blank(Entry::Kind kind) { return {.kind = kind, .place = "Description"}; }

  void collect(Entry::Kind kind, const std::vector<Field>& fields) {
    Entry entry = blank(kind);
    for (const Field& field : fields) {
      if (field.entry_) entry.children.push_back(*field.entry_);
    }
    if (!entry.children.empty()) entry_ = std::move(entry);
  }
  void table(const std::vector<Field>& fields) { collect(Entry::Kind::table, fields); }

  /// An item that is empty stays, so that the readers can say what it lacks.
  template <class Item>
  void set(const std::vector<Item>& items) {
    constexpr bool is_named = requires(Item item) { item.name; };
    if (!items.empty()) entry_ = blank(is_named ? Entry::Kind::table : Entry::Kind::list);
    for (const Item& item : items) {
      Entry& child = entry_->children.emplace_back(Field("", item).entry());
      if (std::is_same_v<Item, std::string> || std::is_same_v<Item, Equation>)
        child.kind = Entry::Kind::text;
      if constexpr (is_named) child.key = item.name;
    }
  }

  template <class Number>
  requires std::is_arithmetic_v<Number>
  void set(Number number) {
    entry_ = blank(std::is_same_v<Number, bool> ? Entry::Kind::flag : Entry::Kind::number);
    entry_->number = static_cast<double>(number);
  }

  template <class T>
  void set(const std::optional<T>& member) {
    if (member) set(*member);
  }

  void set(const std::string& text) {
    if (text.empty()) return;
    entry_ = blank(Entry::Kind::text);
    entry_->text = text;
  }

  void set(std::monostate /*unset*/) {}
  void set(const Quantity& it) {
    std::visit([this](const auto& given) { this->set(given); }, it.given);
  }
  void set(const Interval& it) { set(std::vector{it.lower, it.upper}); }
  void set(const Equation& it) { set(it.expression); }
  void set(const Range& it) { table({{"min", it.min}, {"max", it.max}, {"start", it.start}}); }
  void set(const Goal& it) { table({{"focus", it.focus}}); }

  void set(const Correlation& it) {
    table({{"between", std::vector{it.between[0], it.between[1]}}, {"rho", it.rho}});
  }

  void set(const Units& it) {
    table({{"time", it.time}, {"amount", it.amount}, {"concentration", it.concentration}});
  }

  // clang-format off
  void set(const Parameter& it) {
    table({{"median", it.median}, {"omega", it.omega}, {"omega2", it.omega2}, {"cv", it.cv},
           {"mean", it.mean}, {"sd", it.sd}, {"min", it.min}, {"max", it.max}});
    if (entry_ && it.value)
      throw InputError("Description: parameters." + it.name + ": has both a value and a prior");
    set(it.value);
  }

  void set(const Model& it) {
    table({{"compartments", it.compartments}, {"absorption", it.absorption},
           {"observe", it.observe}, {"define", it.define}, {"rates", it.rates},
           {"initial", it.initial}, {"tolerance", it.tolerance}});
  }

  void set(const Dose& it) {
    table({{"amt", it.amt}, {"time", it.time}, {"cmt", it.cmt}, {"dur", it.dur}, {"rate", it.rate},
           {"ii", it.ii}, {"addl", it.addl}, {"ss", it.ss}});
  }

  void set(const Error& it) {
    table({{"proportional_sd", it.proportional_sd},
           {"proportional_variance", it.proportional_variance},
           {"additive_sd", it.additive_sd}, {"additive_variance", it.additive_variance},
           {"log_sd", it.log_sd}, {"lloq", it.lloq}});
  }

  void set(const Design& it) {
    const bool has_window = it.window.lower != 0 || it.window.upper != 0;
    table({{"window", has_window ? std::optional(it.window) : std::nullopt},
           {"times", it.times}, {"samples", it.samples},
           {"min_gap", it.min_gap}, {"grid", it.grid}, {"fixed", it.fixed},
           {"allowed", it.allowed}, {"bounds", it.bounds}});
  }

  void set(const Method& it) {
    table({{"preset", it.preset}, {"estimator", it.estimator}, {"form", it.form},
           {"sampling", it.sampling}, {"proposal", it.proposal},
           {"inner_samples", it.inner_samples}, {"coupling", it.coupling}, {"tau", it.tau},
           {"w0", it.w0}, {"scoring_steps", it.scoring_steps},
           {"degrees_of_freedom", it.degrees_of_freedom}, {"prior_share", it.prior_share},
           {"starts", it.starts}, {"exchange", it.exchange}, {"outer_samples", it.outer_samples},
           {"rule", it.rule}, {"learning_rate", it.learning_rate},
           {"learning_rate_decay", it.learning_rate_decay}, {"average", it.average},
           {"stop_in_noise", it.stop_in_noise}, {"iterations", it.iterations},
           {"max_inner_samples", it.max_inner_samples}, {"max_seconds", it.max_seconds}});
  }

  void set(const Description& it) {
    table({{"title", it.title}, {"model", it.model}, {"parameters", it.parameters},
           {"correlation", it.correlation}, {"dose", it.dose}, {"error", it.error},
           {"design", it.design}, {"goal", it.goal}, {"method", it.method}, {"units", it.units}});
  }
  // clang-format on

  std::optional<Entry> entry_;
};

/// A file's text is decoded, but a struct may hold any bytes.
void check_encoding(const Entry& entry) {
  if (!impl::is_utf8(entry.key) || !impl::is_utf8(entry.text))
    entry.refuse("must be text in UTF-8");
  for (const Entry& child : entry.children) check_encoding(child);
}

}  // namespace

Study::Study(const Description& description)
    : Study(Access::study_of({standard_form(Field("", description).entry())})) {
  check_encoding(content_->document);
}

}  // namespace lindley::study
