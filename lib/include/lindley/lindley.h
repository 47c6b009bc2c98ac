// Lindley from C99: a mean response with a stock noise model, its expected information gain (EIG),
// and the best design within bounds.
//
// A struct that you fill in starts with its own size, and zero is the default of every field:
//
//   LindleyOptions options = {.size = sizeof options, .tolerance = 0.01};
//
// New fields are only ever appended, and flags are as wide as the rest so that there is no padding.
// A program therefore goes on working with a newer library.
//
// No function keeps a pointer that it is given, except for a model's `context`. All may be called
// from several threads, as long as none of those changes or frees a handle that another is using.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lindley/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum LindleyStatus {
  lindley_ok = 0,
  lindley_input_error = 1,  ///< an argument broke a rule
  lindley_model_error = 2,  ///< the model failed, gave NaN, or left an output unwritten
  lindley_failure = 3,      ///< anything else, such as a lack of memory
} LindleyStatus;

/// Why this thread's latest failed call failed. Valid until its next failure.
LINDLEY_API const char* lindley_last_error(void);

LINDLEY_API const char* lindley_version(void);
/// That of the loaded library: "avx512", "avx2" or "baseline".
LINDLEY_API const char* lindley_instruction_set(void);

// The prior.

typedef struct LindleyPrior LindleyPrior;

/// A distribution, and what its two numbers mean.
typedef enum LindleyMarginal {
  lindley_normal = 0,      ///< the mean and the SD
  lindley_log_normal = 1,  ///< the median, and the SD of the logarithm
  lindley_uniform = 2,     ///< the least and the greatest value
} LindleyMarginal;

/// A prior without parameters.
LINDLEY_API LindleyStatus lindley_prior_create(LindleyPrior** prior);
/// `marginal` is a LindleyMarginal. The name is for messages, and may be null.
LINDLEY_API LindleyStatus lindley_prior_add(LindleyPrior* prior, const char* name, int marginal,
                                            double first, double second);
/// Sets the correlation of the underlying normals: `order` rows, one for each parameter.
LINDLEY_API LindleyStatus lindley_prior_correlate(LindleyPrior* prior, size_t order,
                                                  const double* correlation);
LINDLEY_API void lindley_prior_free(LindleyPrior* prior);

// The problem.

#define LINDLEY_BATCH_SIZE 32

/// One quantity for every sample of a batch.
typedef double LindleyRow[LINDLEY_BATCH_SIZE];  // NOLINT(modernize-avoid-c-arrays)

/// Only the first `lanes` entries of a row matter. A derivative that is not wanted is null.
typedef struct LindleyBatch {
  size_t lanes;
  const LindleyRow* parameters;  ///< [parameter]
  const double* design;          ///< each observation's own coordinates, then the shared ones
  LindleyRow* mean;              ///< [observation]
  LindleyRow* slopes;            ///< [observation][own, then shared coordinate]: d mean / d design
  LindleyRow* jacobian;          ///< [observation][parameter]: d mean / d parameter
} LindleyBatch;

/// An observation may depend only on its own coordinates and the shared ones. Derivatives that the
/// model does not have are taken by finite differences.
typedef struct LindleyModel {
  size_t size;
  size_t observations;
  size_t own_coordinates;     ///< per observation: its time, its sensor's position
  size_t shared_coordinates;  ///< seen by all observations: a dose
  const double* lower;        ///< a finite bound for each coordinate of the design
  const double* upper;
  /// Returns zero, or any other status to end the run. It is called from several threads at once.
  int (*evaluate)(const LindleyBatch* batch, void* context);
  void* context;
  double precision;       ///< the relative noise in the mean; by default that of rounding
  int64_t has_slopes;     ///< it writes `slopes` when asked
  int64_t has_jacobian;   ///< it writes `jacobian` when asked
  int64_t one_at_a_time;  ///< no two calls overlap, among all the models that set this
  /// The stack that `evaluate` needs. A thread with less borrows one for the call. The default is
  /// 256 MiB, or `ulimit -s` if that is more.
  uint64_t stack_bytes;
} LindleyModel;

/// Give the first two variances, or `log_variance`, or `covariance`.
typedef struct LindleyNoise {
  size_t size;
  double additive_variance;      ///< y = mean + e
  double proportional_variance;  ///< y = mean (1 + e)
  double log_variance;           ///< log y = log mean + e
  const double* covariance;      ///< y = mean + e, with a row for each observation
  const double* lloq;            ///< points to a limit, below which a value is censored
} LindleyNoise;

typedef struct LindleyProblem LindleyProblem;

LINDLEY_API LindleyStatus lindley_problem_create(const LindleyPrior* prior,
                                                 const LindleyModel* model,
                                                 const LindleyNoise* noise,
                                                 LindleyProblem** problem);
/// From now on, only information on these parameters counts. They are numbered from 0.
LINDLEY_API LindleyStatus lindley_problem_focus(LindleyProblem* problem, size_t count,
                                                const size_t* parameters);
LINDLEY_API void lindley_problem_free(LindleyProblem* problem);

// Questions. Each takes a design of `count` coordinates within the bounds. `options` may be null.

typedef struct LindleyOptions {
  size_t size;
  double tolerance;     ///< the standard error of the EIG to run to; by default about 0.001
  uint64_t seed;        ///< the default is fixed
  uint64_t samples;     ///< evaluate: outer samples to draw, in place of a tolerance
  int64_t gradient;     ///< evaluate: also estimate the gradient
  uint64_t iterations;  ///< optimize: a limit on the search
  double seconds;       ///< optimize: another, under which runs are not reproducible
  /// Called on the calling thread with the share of the work done. Anything but zero stops the run,
  /// which then gives its result so far.
  int (*progress)(double fraction, void* context);
  void* context;
  /// Up to 1024, with the calling one. By default all cores, within a container's CPU quota.
  int64_t threads;
} LindleyOptions;

typedef struct LindleyResult LindleyResult;

LINDLEY_API LindleyStatus lindley_evaluate(const LindleyProblem* problem, size_t count,
                                           const double* design, const LindleyOptions* options,
                                           LindleyResult** result);
/// Searches within the model's bounds.
LINDLEY_API LindleyStatus lindley_optimize(const LindleyProblem* problem, size_t count,
                                           const double* start, const LindleyOptions* options,
                                           LindleyResult** result);
/// A model error, which names the derivative, if one disagrees with finite differences.
LINDLEY_API LindleyStatus lindley_check_derivatives(const LindleyProblem* problem, size_t count,
                                                    const double* design);

// The result. Its arrays and messages last until it is freed. A null result gives NaN or null.

LINDLEY_API double lindley_result_eig(const LindleyResult* result);  ///< in nats
LINDLEY_API double lindley_result_eig_se(const LindleyResult* result);
LINDLEY_API const double* lindley_result_design(const LindleyResult* result);
/// Both are null unless the gradient was asked for.
LINDLEY_API const double* lindley_result_gradient(const LindleyResult* result);
LINDLEY_API const double* lindley_result_gradient_se(const LindleyResult* result);
/// How many threads shared the work. Zero for a null result.
LINDLEY_API size_t lindley_result_threads(const LindleyResult* result);
/// Reasons to doubt the result, numbered from 0. Null after the last.
LINDLEY_API const char* lindley_result_warning(const LindleyResult* result, size_t index);
LINDLEY_API void lindley_result_free(LindleyResult* result);

#ifdef __cplusplus
}
#endif
