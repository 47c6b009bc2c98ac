// Turns a model's failure on a batch into a ModelError that names the sample's parameter values.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <string>
#include <string_view>

#include "lindley/error.hpp"
#include "lindley/prior.hpp"
#include "simd/rows.hpp"
#include "support/interruption.hpp"

namespace lindley::detail {

class Guard {
 public:
  Guard(const Prior& prior, ConstRows parameters, std::size_t lanes)
      : prior_(prior), parameters_(parameters), lanes_(lanes) {}

  /// Runs `evaluate(parameters)`, which calls the model.
  template <class Evaluate>
  void run(const Evaluate& evaluate) const {
    stop_if_interrupted();
    try {
      evaluate(parameters_);
    } catch (const Interrupted&) {
      throw;
    } catch (const InputError&) {
      throw;  // about the design or the settings, whatever the parameters
    } catch (...) {
      fail_on_exception(evaluate);
    }
  }

  /// `outputs` has `rows_per_entry` rows for each index of `name`.
  void require_finite(std::string_view name, ConstRows outputs,
                      std::size_t rows_per_entry = 1) const;

  /// A log density may also be -infinity.
  void require_log_density(std::string_view name, const Row& output) const;

  [[noreturn]] void fail(const std::string& what, std::size_t lane) const;

 private:
  [[noreturn]] void fail_on_exception(const std::function<void(ConstRows)>& evaluate) const;
  [[noreturn]] void fail_on_output(const std::string& name, double output, std::size_t lane) const;

  const Prior& prior_;
  ConstRows parameters_;
  std::size_t lanes_;
};

}  // namespace lindley::detail
