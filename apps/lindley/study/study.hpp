// A study as it was understood: plain values, every one of them checked.
#pragma once

#include <string>
#include <vector>

#include "lindley/optimize.hpp"
#include "pk/model.hpp"

namespace lindley::app {

struct Parameters {
  struct Known {
    std::string name;
    double value = 0;
  };

  std::vector<Parameter> uncertain;
  Matrix correlation;  ///< of the uncertain ones; empty if they are independent
  std::vector<Known> known;
};

struct Design {
  Interval window;
  std::vector<double> times;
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

struct Study {
  std::string title;
  Parameters parameters;
  pk::Model model;
  Noise noise;
  Design design;
  Settings settings;
  Units units;
};

}  // namespace lindley::app
