// What each command works out. An answer's effort and warnings cover all that it computed.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "answers/curve.hpp"
#include "answers/precision.hpp"
#include "answers/trace.hpp"
#include "lindley/compare.hpp"
#include "lindley/windows.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// The parts beyond the optimum are missing if the search was interrupted.
struct Recommendation : Optimum {
  std::vector<PosteriorCv> cv;  ///< by uncertain parameter
  std::vector<PosteriorCv> start_cv;
  std::optional<Windows> windows;
  Trace trace;

  [[nodiscard]] double gain() const { return eig - start.eig; }
  [[nodiscard]] double gain_se() const {
    return design == start.design ? 0 : std::hypot(eig_se, start.eig_se);
  }
};

/// The search adds its steps to `trace`, which holds those of a run that it resumes.
Recommendation recommend(const Protocol& study, const OptimizeOptions& options, Trace& trace);

struct Assessment : Evaluation {
  std::vector<PosteriorCv> cv;  ///< empty if a number of samples was set, to keep their cost clear
  bool feasible = true;         ///< whether the times keep the constraints
};

/// `has_stopped` is asked between the EIG and the precision.
Assessment assess(const Protocol& study, const EvaluateOptions& options,
                  const std::function<bool()>& has_stopped);

/// The study as it was understood, with nothing estimated but the band around its curve.
struct Inspection {
  Curve curve;  ///< at the study's times
  bool feasible = true;
  std::vector<std::string> doubts;  ///< about the curve
};

Inspection inspect(const Protocol& study);

struct Ranking {
  struct Entrant : RatedDesign {
    bool feasible = true;
  };
  std::vector<Entrant> entrants;  ///< in the given order
  Matrix difference_se;
  std::size_t best = 0;
  Effort effort;
  std::vector<Warning> warnings;
};

Ranking rank(const Protocol& study, std::span<const std::vector<double>> schedules,
             const CompareOptions& options);

struct Sweep {
  struct Step : RatedDesign {
    std::optional<double> gain{};  ///< over the step before
    std::optional<double> gain_se{};
  };
  std::vector<Step> steps;
  Effort effort;
  std::vector<Warning> warnings;
};

/// The best design for each number of samples from `fewest` to `most`. Throws Infeasible at once if
/// one of them has none.
Sweep sweep(const Protocol& study, std::size_t fewest, std::size_t most,
            const OptimizeOptions& options,
            const std::function<Checkpoints(std::size_t search)>& checkpoints = {});

}  // namespace lindley::study_impl
