#include "study/problem.hpp"

namespace lindley::app {

Problem problem_of(const Study& study) {
  const Prior prior(study.parameters.uncertain, study.parameters.correlation);
  const ResponseShape shape{.parameters = prior.size(), .observations = study.design.times.size()};
  return {prior, pk::concentration(study.model, shape), study.noise};
}

Region region_of(const Study& study) {
  return Region::box(study.design.times.size(), study.design.window);
}

}  // namespace lindley::app
