#include "subject.hpp"

#include <numeric>

#include "answers/answers.hpp"
#include "answers/search.hpp"
#include "study/problem.hpp"
#include "study/read.hpp"

namespace lindley::perf {

Subject load(const std::string& name, const std::vector<app::Override>& changes) {
  const app::Study study =
      app::read_study(LINDLEY_STUDIES "/" + name + ".toml", app::Use::search, changes);
  const std::vector<double> design = app::design_of(study, study.design.times);
  return {
      app::problem_of(study), design,
      [=](const OptimizeOptions& options) { return app::search(study, design, options); },
      [=](const OptimizeOptions& options) -> Optimum { return app::recommend(study, options); }};
}

Reference hourly() {
  std::vector<double> times(15);
  std::iota(times.begin(), times.end(), 1);
  return {"1, 2, ..., 15",
          times,
          3.7728,
          {-0.25606, -0.06696, -0.01165, -0.00461, -0.00692, -0.00806, -0.00664, -0.00342, 0.00067,
           0.00492, 0.00887, 0.01222, 0.01480, 0.01652, 0.01736}};
}

Reference papers_optimum() {
  Reference reference{"the paper's optimum", std::vector<double>(3, 0.367), 4.5433,
                      std::vector<double>(3, 0.0029)};
  reference.times.resize(9, 4.652);
  reference.times.resize(15, 20.699);
  reference.gradient.resize(15, 0);
  return reference;
}

}  // namespace lindley::perf
