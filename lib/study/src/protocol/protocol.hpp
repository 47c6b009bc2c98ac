// A study as it was understood: plain values, every one of them checked.
#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "equations/system.hpp"
#include "lindley/ode.hpp"
#include "lindley/optimize.hpp"
#include "pk/model.hpp"
#include "schedule/schedules.hpp"

namespace lindley::study_impl {

struct Parameters {
  struct Known {
    std::string name;
    double value = 0;
  };

  std::vector<Parameter> uncertain;
  Matrix correlation;  ///< of the uncertain ones; empty if they are independent
  std::vector<Known> known;
};

struct EquationModel {
  equations::System system;
  std::vector<std::string> lines;  ///< the equations as they were written
  std::vector<std::string> states;
  std::vector<std::string> state_places;  ///< where the rate of each is written
  std::vector<std::size_t> dosed_states;  ///< by dose
  double tolerance = OdeSettings{}.tolerance;
};

inline constexpr std::size_t most_samples = 10'000;
inline constexpr std::size_t most_doses = 10'000;  ///< a series counts once
inline constexpr std::size_t most_parameters = 1000;
inline constexpr std::size_t most_uncertain_parameters = 100;

struct Design {
  Interval window;
  std::vector<double> times;  ///< they need not keep the constraints
  Constraints constraints;
};

/// An amount or a duration that the search chooses along with the times.
struct DoseVariable {
  std::size_t dose = 0;  ///< its position among the doses
  std::string key;       ///< "amt" or "dur"
  Interval range;
  double start = 0;
};

struct Settings {
  std::string preset;            ///< empty if there is none
  std::string rule = "amsgrad";  ///< the name of an Ascent's update rule
  OptimizeOptions options;
};

/// Labels for output, which may be empty. Nothing is converted.
struct Units {
  std::string time;
  std::string amount;
  std::string concentration;
};

struct Protocol {
  std::string title;
  Parameters parameters;
  std::variant<pk::Model, EquationModel> model;  ///< without the doses
  /// With equations, `central` stands for any state that is observed directly.
  std::vector<pk::Dose> doses;
  std::vector<DoseVariable> dose_variables;  ///< the model's shared design coordinates
  Noise noise;
  std::vector<std::size_t> focus;  ///< among the uncertain parameters; empty if all count
  Design design;
  Settings settings;
  Units units;
  std::vector<std::string> doubts;  ///< about input that is valid, but may not be what was meant
  std::shared_ptr<Team> team;       ///< the ranks that share the work on it, if any
  const std::atomic<bool>* interruption = nullptr;  ///< as in Problem::interrupted_by
};

}  // namespace lindley::study_impl
