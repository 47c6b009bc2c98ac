// The studies and methods that are measured.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "lindley/study.hpp"

namespace lindley::perf {

struct Subject {
  study::Study study;
  Problem problem;
  std::vector<double> design;
};

std::string study_path(const std::string& name);

/// `name` is that of a file in apps/studies, or one of three variants of `ryan`: its curve as a
/// "formula" or as an "ODE", or a sum of "bumps", one for each of `parameters` heights.
/// `observations`, unless zero, are spread evenly over 15 hours.
Subject load(const std::string& name, std::size_t observations = 0, std::size_t parameters = 0);

/// One observation of a formula at t = 1, with normal noise. `parameters` is a TOML table.
Subject single_observation(const std::string& formula, const std::string& parameters,
                           double noise_sd);

/// "default", "goda2022", or "nested M=" and a count.
Method method_named(const std::string& name);

}  // namespace lindley::perf
