// Where the time goes. A sampled stack counts for the innermost function that belongs to a part, so
// the model's calls count as the model even where they serve to fit a proposal.
#include <stdexcept>

#include "benchmarks/benchmarks.hpp"
#include "probes/profiler.hpp"
#include "subjects/job.hpp"

namespace lindley::perf {
namespace {

struct Part {
  std::string name;
  Labels marks;  ///< pieces of the names of its functions
};

std::vector<Part> parts_of_the_engine() {
  return {{"random", {"Stream::", "InnerPoints::", "sobol", "centred_to_normal"}},
          {"model", {"TemplateResponse", "pk::", "equations::", "Ode", "Stepper::"}},
          {"likelihood", {"Likelihood::", "Noise", "MeanResponse::", "PriorMap::", "Posterior::"}},
          {"proposal", {"Sampler::", "Finder::", "Modes::"}},
          {"reduction",
           {"WeightedSums::", "Gradient::", "Linearisation::", "InnerProblem::add_",
            "InnerProblem::subtract_", "BlockRunner::record", "Tally::", "combine"}}};
}

/// `parts.size()` for a stack that belongs to none.
std::size_t part_of(const CallStack& stack, const std::vector<Part>& parts) {
  for (const std::string& function : stack) {
    for (std::size_t p = 0; p < parts.size(); ++p) {
      const auto marks_it = [&](const std::string& mark) {
        return function.find(mark) != std::string::npos;
      };
      if (std::ranges::any_of(parts[p].marks, marks_it)) return p;
    }
  }
  return parts.size();
}

}  // namespace

Tables shares(const Settings& settings) {
  const std::vector<Part> parts = parts_of_the_engine();
  Table table{.name = "shares",
              .title = "Percent of a gradient's time on one thread, from sampled call stacks",
              .labels = {"method", "study"},
              .columns = {}};
  for (const Part& part : parts) table.columns.push_back({.name = part.name, .digits = 2});
  table.columns.insert(table.columns.end(), {{.name = "other", .digits = 2}, {"stacks"}});

  for (const Job& job : {Job{"nested M=1", 65536}, Job{"goda2022", 65536}, Job{"default", 16384},
                         Job{.method = "default", .samples = 4096, .study = "ODE"}}) {
    const Timed run = on_threads(1, prepare(job));
    const std::vector<CallStack> stacks = profile([&] {
      const double end = now() + (settings.quick ? 0.1 : 1.5);
      while (now() < end) run();
    });
    const auto count = static_cast<double>(stacks.size());
    std::vector<double> percent(parts.size() + 1);
    for (const CallStack& stack : stacks) percent[part_of(stack, parts)] += 100 / count;
    if (percent.back() > 99) throw std::runtime_error("the library's symbols have been stripped");
    percent.push_back(count);
    table.rows.push_back({{job.method, job.study}, percent});
  }
  return {table};
}

}  // namespace lindley::perf
