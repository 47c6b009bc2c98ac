// A response that is observed along the solution of ordinary differential equations
//
//   d state / dt = rates(t, state, parameters) + doses
//   mean j       = observe(t_j, state, parameters)
//
// from t = 0. The design lists the sampling times, in any order, then the shared coordinates.
// `ode_system`, in adapt/ode.hpp, makes the system from function templates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lindley/export.h"
#include "lindley/model.hpp"

namespace lindley {

struct OdeShape {
  std::size_t parameters = 0;
  std::size_t states = 0;
};

/// The batch interface of a system. States, rates and observations come as a block of values
/// followed by a block for each tangent, which is the derivative of the values along one direction.
class LINDLEY_API OdeEvaluator {
 public:
  using Shape = OdeShape;

  /// What moves along the tangents, beside the state.
  enum class Tangents {
    none,
    parameters,  ///< one tangent per parameter
    state,       ///< one tangent, along which nothing else moves
    time,        ///< one tangent, along which time moves at unit speed; only for `observe`
  };

  virtual ~OdeEvaluator() = default;

  /// Starts a batch: the place for work that depends on the parameters alone.
  virtual void prepare(ConstRows parameters, std::size_t lanes) = 0;
  virtual void initial(Tangents tangents, Rows state) = 0;
  virtual void rates(Tangents tangents, double time, ConstRows state, Rows rates) = 0;
  virtual void observe(Tangents tangents, double time, ConstRows state, Rows observation) = 0;

  /// How far a step may go from `from` towards `to` without passing over a brief term in the time.
  /// If a system cannot tell, the solver looks for such terms by calling `rates` on a fine grid.
  virtual std::optional<double> safe_reach(double /*from*/, double /*to*/) { return std::nullopt; }
};

using OdeSystem = std::shared_ptr<const Model<OdeEvaluator>>;

/// A dose into one state, or a series of equal ones. A sample at its very time is taken after it.
struct OdeDose {
  /// A fixed number, or one of the shared design coordinates.
  struct Number {
    double value = 0;
    std::optional<std::size_t> shared_coordinate{};
  };

  std::size_t state = 0;
  Number amount{};
  double time = 0;
  std::optional<Number> duration{};  ///< makes it an infusion
  std::optional<double> rate{};      ///< so does this: it lasts until the amount is in
  double interval = 0;               ///< between the doses of a series
  std::uint64_t additional = 0;      ///< doses after the one at `time`
  /// The series has gone on for ever, and the initial state is only a first guess. All such series
  /// need the same interval, and the rates must not depend on the time.
  bool steady_state = false;
};

struct OdeSettings {
  std::size_t observations = 0;
  std::size_t shared_coordinates = 0;
  std::vector<OdeDose> doses{};

  /// The error allowed in a step: this share of each state, and ten times this share of the noise's
  /// SD in the observation. At most 1e-6 is used with a steady state. A run starts from it, and
  /// tightens it if a much tighter solve gives another answer.
  double tolerance = 1e-4;
  /// Below this share of its peak so far, a state's own error is judged against that share.
  double floor = 1e-3;
  /// The method is explicit. A stiff system meets this limit, between two doses, and is refused.
  std::size_t most_steps = 20000;
  std::vector<std::string> state_names{};  ///< for messages
  /// Times at which a step must end, such as the peak of a brief term in `rates`. The solver finds
  /// such a term by itself if it lasts at least a 10,000th of the last sampling time, but far more
  /// slowly.
  std::vector<double> stops{};
};

/// Throws InputError.
LINDLEY_API Response ode_response(OdeSystem system, OdeSettings settings);

}  // namespace lindley
