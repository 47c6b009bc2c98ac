#include "answers/trace.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace lindley::study_impl {

bool Trace::wants(std::uint64_t iteration) const {
  return iteration % stride == 0 && iteration > (steps.empty() ? 0 : steps.back().iteration);
}

void Trace::add(Step step) {
  constexpr std::size_t most_numbers = 1'000'000;
  const std::size_t most_steps =
      std::clamp<std::size_t>(most_numbers / step.design.size(), 10, 1000);
  steps.push_back(std::move(step));
  if (steps.size() <= most_steps) return;
  stride *= 2;
  std::erase_if(steps, [this](const Step& it) { return it.iteration % stride != 0; });
}

void Trace::close(const Optimum& optimum) {
  if (!steps.empty() && steps.back().iteration == optimum.iterations) steps.pop_back();
  if (optimum.iterations > 0) steps.insert(steps.begin(), {0, optimum.start.design});
  steps.push_back({optimum.iterations, optimum.design});
}

}  // namespace lindley::study_impl
