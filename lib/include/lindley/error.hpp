#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "lindley/export.h"

namespace lindley {

/// An argument broke a rule. The message names the argument, its value and the rule.
class LINDLEY_API InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A checkpoint is damaged, has a later format, or comes from another search.
class LINDLEY_API CheckpointError : public InputError {
 public:
  using InputError::InputError;
};

/// A model threw, returned something that is not a number, or left an output unwritten.
/// Dropping that sample would bias the estimate, so the run ends. The library stays usable.
class LINDLEY_API ModelError : public std::runtime_error {
 public:
  ModelError(const std::string& message, std::vector<double> parameters)
      : std::runtime_error(message), parameters_(std::move(parameters)) {}

  /// The parameter values at which the model failed.
  [[nodiscard]] const std::vector<double>& parameters() const { return parameters_; }

 private:
  std::vector<double> parameters_;
};

/// The flag of `Problem::interrupted_by` was set before there was any result to give.
class LINDLEY_API Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("the run was interrupted") {}
};

}  // namespace lindley
