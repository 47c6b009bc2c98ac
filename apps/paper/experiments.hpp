// The experiments of section 4 of Goda, Hironaka, Kitade and Foster (2022), doi:10.1137/20M1338848.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "paper/budget.hpp"
#include "paper/runs.hpp"

namespace lindley::paper {

struct TestCaseResults {
  struct Site {
    std::string name;
    Decay antithetic;
    Decay naive;
  };
  struct Ascents {
    std::string estimator;
    std::vector<double> cost;  ///< M t at each stop, about evenly spaced on a log scale
    Curves designs;            ///< [run][stop]
    Curves squared_errors;
    /// Zero unless the estimator is biased. It shows a bias that short runs lose in their noise.
    Measured gradient_at_optimum;
  };

  std::array<Site, 2> sites;  ///< the start and the optimum
  Ascents multilevel;
  std::vector<Ascents> nested;  ///< M = 1, 2, 4 and so on
};

struct PkResults {
  struct Run {
    std::map<std::uint64_t, Design> designs;  ///< both by iteration
    std::map<std::uint64_t, Measured> eigs;
  };
  struct Ascents {
    std::string estimator;
    std::map<std::string, std::size_t> cluster_sizes;  ///< such as "3/6/6", and in how many runs
    /// Other cluster sizes lead to another local optimum, and a mean over both would describe
    /// neither. So these all have the commonest sizes.
    std::vector<Run> long_runs;
  };

  Ascents nested;
  Ascents multilevel;
  std::vector<std::uint64_t> snapshots;   ///< the iterations at which the paper shows the design
  std::map<std::uint64_t, Decay> decays;  ///< along the first multilevel run
  /// The paper gives its EIGs without errors. This is that of its estimator on its budget.
  double published_eig_se = 0;
};

TestCaseResults run_test_case(const Budget& budget, Runner& runner);
PkResults run_pk_case(const Budget& budget, Runner& runner);

/// The first steps are so long that one large gradient can throw a run out to where the EIG is
/// flat, and a single such run hides all others in a mean. These are the others.
TestCaseResults::Ascents without_strays(const TestCaseResults::Ascents& ascents);

/// The expected number of inner samples for each outer one.
double mean_inner_samples(const Method& filled_in);

/// The mean EIG of the long runs.
Measured mean_eig(const PkResults::Ascents& ascents, std::uint64_t iteration);

}  // namespace lindley::paper
