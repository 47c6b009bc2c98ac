// A study as plain structs. Each is a table of the study file, whose keys, rules and defaults it
// shares. A member that is unset or empty is a key that is not given.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lindley/region.hpp"

namespace lindley::study {

struct Equation {
  std::string name{};
  std::string expression{};
};

/// A built-in model has the first two, and a model of equations the others.
struct Model {
  std::optional<int> compartments{};
  std::string absorption{};  ///< "none", "first-order" or "zero-order"
  std::string observe{};
  std::vector<Equation> define{}, rates{}, initial{};
  std::optional<double> tolerance{};
};

struct Parameter {
  std::string name{};
  std::optional<double> value{};                            ///< known
  std::optional<double> median{}, omega{}, omega2{}, cv{};  ///< log-normal, with one spread
  std::optional<double> mean{}, sd{};                       ///< normal
  std::optional<double> min{}, max{};                       ///< uniform
};

struct Correlation {
  std::array<std::string, 2> between{};
  double rho = 0;
};

/// For the search to choose from.
struct Range {
  double min = 0;
  double max = 0;
  std::optional<double> start{};
};

/// A number or a range. A bare variant would refuse `.amt = 70`, since that is no double.
struct Quantity {
  Quantity() = default;
  Quantity(double number) : given(number) {}
  Quantity(Range range) : given(range) {}
  std::variant<std::monostate, double, Range> given;
};

struct Dose {
  Quantity amt{};
  std::optional<double> time{};
  std::string cmt{};
  Quantity dur{};
  std::optional<double> rate{}, ii{};
  std::optional<std::int64_t> addl{};
  std::optional<bool> ss{};
};

struct Error {
  std::optional<double> proportional_sd{}, proportional_variance{};
  std::optional<double> additive_sd{}, additive_variance{};
  std::optional<double> log_sd{}, lloq{};
};

struct Design {
  Interval window{};
  std::vector<double> times{};
  std::optional<int> samples{};
  std::optional<double> min_gap{}, grid{};
  std::vector<double> fixed{};
  std::vector<Interval> allowed{}, bounds{};
};

struct Goal {
  std::vector<std::string> focus{};
};

struct Method {
  std::string preset{}, estimator{}, form{}, sampling{}, proposal{};
  std::optional<std::int64_t> inner_samples{};
  std::string coupling{};
  std::optional<double> tau{}, w0{};
  std::optional<int> scoring_steps{}, degrees_of_freedom{};
  std::optional<double> prior_share{};
  std::optional<int> starts{};
  std::optional<bool> exchange{};
  std::optional<std::int64_t> outer_samples{};
  std::string rule{};
  std::optional<double> learning_rate{}, learning_rate_decay{};
  std::optional<bool> average{}, stop_in_noise{};
  std::optional<std::int64_t> iterations{}, max_inner_samples{};
  std::optional<double> max_seconds{};
};

struct Units {
  std::string time{}, amount{}, concentration{};
};

struct Description {
  std::string title{};
  Model model{};
  std::vector<Parameter> parameters{};
  std::vector<Correlation> correlation{};
  std::vector<Dose> dose{};
  Error error{};
  Design design{};
  Goal goal{};
  Method method{};
  Units units{};
};

}  // namespace lindley::study
