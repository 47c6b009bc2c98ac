#include "answers/search.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "answers/stretched_time.hpp"
#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

/// The coordinates that the library searches: the positions of the free samples, then the fixed
/// times, then the dose variables.
class SearchSpace {
 public:
  SearchSpace(const Protocol& study, std::size_t samples)
      : study_(study),
        samples_(samples),
        schedules_(open_times(study), study.design.constraints, samples),
        free_(schedules_.bounds().size()),
        axis_(jumps(study), study.design.window) {}

  [[nodiscard]] Problem problem() const {
    return problem_of(study_, axis_.adapt(response_of(study_, samples_), free_));
  }

  /// It refers to this object.
  [[nodiscard]] Region region() const {
    const auto& grid = study_.design.constraints.grid;
    Region between_points = continuous_region();
    if (!grid) return between_points;
    std::vector<double> spacing(free_, grid->step());
    spacing.resize(between_points.bounds().size());
    return between_points.on_grid(std::move(spacing), [this](std::span<double> point) {
      in_time(point, [&](std::span<double> free) { schedules_.snap(free); });
    });
  }

  [[nodiscard]] std::vector<double> point_near(std::span<const double> design) const {
    const std::span<const double> times = times_in(design, study_);
    std::vector<double> point = schedules_.free_times_near({times.begin(), times.end()});
    for (double& time : point) time = axis_.position(time);
    append(point, study_.design.constraints.fixed);
    append(point, dosing_in(design, study_));
    return point;
  }

  [[nodiscard]] std::vector<double> design_at(std::span<const double> point) const {
    std::vector<double> free;
    for (const double position : point.first(free_)) free.push_back(clean_time(position));
    schedules_.snap(free);
    std::vector<double> design = schedules_.with_fixed(std::move(free));
    append(design, dosing_in(point, study_));
    return design;
  }

 private:
  static void append(std::vector<double>& to, std::span<const double> more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  /// Without the rounding that the way to a position and back has left.
  [[nodiscard]] double clean_time(double position) const {
    const double time = axis_.time(position);
    const Grid printable = printable_times(study_);
    return axis_.has_holes() && printable.holds(time) ? printable.nearest(time) : time;
  }

  void in_time(std::span<double> point, const auto& move) const {
    const std::span<double> free = point.first(free_);
    for (double& position : free) position = axis_.time(position);
    move(free);
    for (double& time : free) time = axis_.position(time);
  }

  [[nodiscard]] Region continuous_region() const {
    std::vector<Interval> bounds;
    for (const auto [lower, upper] : schedules_.bounds()) {
      bounds.push_back({axis_.position(lower), axis_.position(upper)});
    }
    for (const double time : study_.design.constraints.fixed) bounds.push_back({time, time});
    for (const DoseVariable& variable : study_.dose_variables) bounds.push_back(variable.range);

    if (schedules_.is_convex() && !axis_.has_holes()) {
      return schedules_.gap() == 0 ? Region::box(std::move(bounds))
                                   : Region::ordered(std::move(bounds), free_, schedules_.gap());
    }
    return Region::custom(
        std::move(bounds), [this](std::span<double> point, std::span<const double> weights) {
          in_time(point,
                  [&](std::span<double> free) { schedules_.project(free, weights.first(free_)); });
        });
  }

  const Protocol& study_;
  std::size_t samples_;
  Schedules schedules_;
  std::size_t free_;
  StretchedTime axis_;
};

}  // namespace

Optimum search(const Protocol& study, std::span<const double> start, const OptimizeOptions& options,
               Trace* trace) {
  const SearchSpace space(study, times_in(start, study).size());
  OptimizeOptions watched = options;
  watched.callback = [&](Progress now) {
    const std::vector<double> design = space.design_at(now.design);
    now.design = design;
    if (trace != nullptr && trace->wants(now.iteration))
      trace->add({now.iteration, design, now.eig});
    return !options.callback || options.callback(now);
  };
  Optimum optimum = optimize(space.problem(), space.point_near(start), space.region(), watched);
  optimum.design = space.design_at(optimum.design);
  optimum.start.design = space.design_at(optimum.start.design);
  if (trace != nullptr) trace->close(optimum);
  // Optima that were distinct may have met on the grid.
  for (RatedDesign& other : std::exchange(optimum.local_optima, {})) {
    other.design = space.design_at(other.design);
    if (other.design != optimum.design &&
        std::ranges::count(optimum.local_optima, other.design, &RatedDesign::design) == 0) {
      optimum.local_optima.push_back(std::move(other));
    }
  }
  return optimum;
}

}  // namespace lindley::study_impl
