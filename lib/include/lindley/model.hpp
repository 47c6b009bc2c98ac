// The seam between the engine and every model: one virtual call evaluates a batch of samples.
//
// Most users never implement it: `response` and `experiment` adapt a function template. Implement
// it to supply your own derivatives, or to call code that cannot be a template.
//
// In every call only the first `lanes` lanes matter. The others hold harmless values and may be
// computed or skipped. An empty output is not wanted. A call may throw.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "lindley/batch.hpp"
#include "lindley/export.h"

namespace lindley {

/// What is asked of a model that can only be computed approximately, such as the solution of ODEs.
struct Accuracy {
  /// Its errors must vanish in noise whose SD, at a mean m, is the larger of `absolute_noise` and
  /// `relative_noise` |m|.
  double absolute_noise = 0;
  double relative_noise = 0.1;
  int refinement = 0;  ///< each one more should cut every error to about a hundredth
};

/// Makes the evaluators of one model. Each thread gets its own, so an evaluator may keep scratch
/// space without locks. An evaluator does not outlive its model.
template <class Evaluator>
class LINDLEY_API Model {
 public:
  virtual ~Model() = default;
  [[nodiscard]] virtual typename Evaluator::Shape shape() const = 0;
  [[nodiscard]] virtual std::unique_ptr<Evaluator> evaluator() const = 0;

  /// Very roughly, how many evaluations of a closed formula one of its own is worth. The dearer a
  /// model, the sooner `optimize` settles for a looser tolerance, unless you set one.
  [[nodiscard]] virtual double cost() const { return 1; }

  /// The same model at that accuracy. Null if it is exact, or cannot be refined so far. Every run
  /// compares one refinement with the next, and works with the first that agrees.
  [[nodiscard]] virtual std::shared_ptr<const Model> solved_to(const Accuracy& /*accuracy*/) const {
    return nullptr;
  }
};

/// The sizes of a mean response. The design lists the coordinates of observation 0, those of
/// observation 1 and so on, then the shared ones. An observation may depend only on its own and
/// the shared coordinates, which keeps the cost linear in the number of observations. If every
/// observation depends on the whole design, make all coordinates shared.
struct ResponseShape {
  std::size_t parameters = 0;
  std::size_t observations = 0;
  std::size_t own_coordinates = 1;     ///< per observation: its time, its sensor's position
  std::size_t shared_coordinates = 0;  ///< seen by all observations: a dose

  [[nodiscard]] std::size_t design_size() const {
    return observations * own_coordinates + shared_coordinates;
  }
  [[nodiscard]] std::size_t slopes_per_observation() const {
    return own_coordinates + shared_coordinates;
  }
};

/// The mean of each observation. A stock `Noise` turns it into an experiment.
class LINDLEY_API ResponseEvaluator {
 public:
  using Shape = ResponseShape;

  struct Call {
    std::size_t lanes = 0;
    ConstRows parameters;
    std::span<const double> design;
    Rows mean;      ///< [observation]
    Rows slopes;    ///< [observation][own, then shared coordinate]: d mean / d design
    Rows jacobian;  ///< [observation][parameter]: d mean / d parameter
    Rows hessian;   ///< [observation][triangle_index]: wanted only together with `jacobian`
  };

  virtual ~ResponseEvaluator() = default;
  virtual void evaluate(const Call& call) = 0;

  /// Only the paper's Laplace proposal asks for `hessian`, and it manages without.
  [[nodiscard]] virtual bool has_hessian() const { return false; }
};

/// The sizes of a general experiment.
struct ExperimentShape {
  std::size_t parameters = 0;
  std::size_t observations = 0;
  std::size_t noises = 0;  ///< independent standard normals that one simulation uses
  std::size_t design = 0;
  bool discrete = false;  ///< some of the data are counts, or otherwise jump as the design moves
};

/// A general experiment: data = f(parameters, noise; design), and the log-likelihood of the data.
class LINDLEY_API ExperimentEvaluator {
 public:
  using Shape = ExperimentShape;

  struct Simulation {
    std::size_t lanes = 0;
    ConstRows parameters;
    ConstRows noise;
    std::span<const double> design;
    Rows data;      ///< [observation]
    Rows velocity;  ///< [observation][coordinate]: d data / d design
  };

  struct Likelihood {
    std::size_t lanes = 0;
    ConstRows parameters;
    ConstRows data;
    std::span<const double> design;
    ConstRows velocity;         ///< how the data move in `slopes`; empty if they stand still
    bool design_moves = false;  ///< whether `slopes` includes the design's direct effect
    Rows log_likelihood;        ///< one row; -infinity for impossible data
    Rows slopes;                ///< [coordinate]: d log-likelihood / d design
    Rows score;                 ///< [parameter]: d log-likelihood / d parameter
  };

  virtual ~ExperimentEvaluator() = default;
  virtual void simulate(const Simulation& call) = 0;
  virtual void log_likelihood(const Likelihood& call) = 0;
};

using Response = std::shared_ptr<const Model<ResponseEvaluator>>;
using Experiment = std::shared_ptr<const Model<ExperimentEvaluator>>;

}  // namespace lindley
