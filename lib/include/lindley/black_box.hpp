// Models from plain functions of doubles, for simulators that cannot be templates:
//
//   auto model = lindley::black_box_response(prior, {.observations = 3},
//       [](const lindley::BlackBoxCall& call) { solve(call.parameters, call.design, call.mean); },
//       {.design_bounds = {{0, 10}}});
//
// Derivatives that the function does not give are taken by finite differences. Their steps are
// sized by the prior and the design's bounds, and never leave either.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "lindley/export.h"
#include "lindley/model.hpp"
#include "lindley/prior.hpp"
#include "lindley/region.hpp"

namespace lindley {

struct BlackBoxOptions {
  /// Where the function may be called: a finite interval for each design coordinate, or one for all
  /// of them. Needed unless it `has_slopes`.
  std::vector<Interval> design_bounds{};
  /// The relative noise in its outputs, such as the tolerance of an iterative solver.
  double precision = 1e-15;
  bool has_slopes = false;    ///< it writes `slopes` when asked; only for a response
  bool has_jacobian = false;  ///< it writes `jacobian` when asked; only for a response
  /// For code that is not thread-safe. No two calls overlap, among all the models that set this.
  bool one_at_a_time = false;
  /// The stack that the function needs. A thread with less borrows one for the call. The default is
  /// 256 MiB, or `ulimit -s` if that is more.
  std::size_t stack_bytes = 0;
};

/// One sample. The mean is always wanted, and a derivative unless it is empty.
struct BlackBoxCall {
  std::span<const double> parameters;
  std::span<const double> design;
  std::span<double> mean;      ///< [observation]
  std::span<double> slopes;    ///< [observation][own, then shared coordinate]: d mean / d design
  std::span<double> jacobian;  ///< [observation][parameter]: d mean / d parameter
};

/// The number of parameters is the prior's. Throws InputError.
LINDLEY_API Response black_box_response(const Prior& prior, ResponseShape shape,
                                        std::function<void(const BlackBoxCall&)> function,
                                        const BlackBoxOptions& options);

/// The two functions of `experiment`, in adapt/experiment.hpp, for doubles.
struct BlackBoxExperiment {
  using Numbers = std::span<const double>;
  std::function<void(Numbers parameters, Numbers noise, Numbers design, std::span<double> data)>
      simulate;
  std::function<double(Numbers parameters, Numbers data, Numbers design)> log_likelihood;
};

/// The number of parameters is the prior's. Throws InputError.
LINDLEY_API Experiment black_box_experiment(const Prior& prior, ExperimentShape shape,
                                            BlackBoxExperiment functions,
                                            const BlackBoxOptions& options);

}  // namespace lindley
