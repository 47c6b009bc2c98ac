#include "posterior/ridge.hpp"

namespace lindley::detail {
namespace {

LINDLEY_INLINE void remove_part_along(ConstRows direction, Rows vector, At at) {
  const Pack share = finite_or_zero(dot(vector, direction, at) / squared_norm(direction, at));
  for (std::size_t i = 0; i < vector.size(); ++i) vector[i][at] -= share * direction[i][at];
}

}  // namespace

RidgeFinder::RidgeFinder(Posterior& posterior)
    : posterior_(posterior),
      at_probe_(posterior.size()),
      precision_(posterior.size()),
      axis_(posterior.size()),
      probe_(axis_),
      normal_(axis_),
      step_(axis_) {}

void RidgeFinder::bend(Gaussian& gaussian) {
  constexpr double reach = 1.75;  // in SDs
  if (posterior_.size() < 2) return;
  const std::size_t lanes = posterior_.lanes();
  Bend& bend = gaussian.bend;
  find_longest_axis(gaussian);

  fill_rows(bend.square, 0, lanes);
  fill_rows(bend.cube, 0, lanes);
  for (const double distance : {-reach, reach}) {
    step_out(gaussian, distance);
    step_sideways(gaussian);
    for (const At at : packs(lanes)) {
      gaussian.precision.multiply_upper(step_, at);
      remove_part_along(bend.along, step_, at);  // rounding, which would spoil the volume
    }
    add_scaled(0.5 / (distance * distance), step_, bend.square, lanes);
    add_scaled(0.5 / (distance * distance * distance), step_, bend.cube, lanes);
  }
  bend.straight = false;
}

// By power iteration on the covariance. A fixed count keeps a lane from depending on the others.
void RidgeFinder::find_longest_axis(Gaussian& gaussian) {
  constexpr int iterations = 4;
  const Rows along = gaussian.bend.along;
  const Cholesky& precision = gaussian.precision;
  fill_rows(along, 1, posterior_.lanes());
  for (const At at : packs(posterior_.lanes())) {
    for (int k = 0; k < iterations; ++k) {
      precision.solve_upper(along, at);
      precision.solve_lower(along, at);
      const Pack scale = inverse_root(squared_norm(along, at));
      for (Row& row : along) row[at] = finite_or_zero(scale * row[at]);
    }
    for (std::size_t i = 0; i < axis_.size(); ++i) axis_[i][at] = along[i][at];
    precision.solve_upper(axis_, at);
  }
}

void RidgeFinder::step_out(const Gaussian& gaussian, double distance) {
  for (std::size_t i = 0; i < probe_.size(); ++i) {
    for (const At at : packs(posterior_.lanes()))
      probe_[i][at] = within_prior(gaussian.mode[i][at] + distance * axis_[i][at]);
  }
  posterior_.expand(probe_, Curvature::scoring, at_probe_);
}

// One scoring step that stays as far along the axis as it is. It is zero where it does not climb.
void RidgeFinder::step_sideways(const Gaussian& gaussian) {
  const std::size_t lanes = posterior_.lanes();
  precision_.factor(at_probe_.information, least_pivot, lanes);
  copy_rows(at_probe_.score, step_, lanes);
  for (const At at : packs(lanes)) {
    for (std::size_t i = 0; i < normal_.size(); ++i) {  // C along, the gradient of that distance
      const ConstRows row =
          ConstRows(gaussian.precision.lower).subspan(triangle_index(i, 0), i + 1);
      normal_[i][at] = dot(row, gaussian.bend.along, at);
    }
    precision_.solve_lower(step_, at);
    precision_.solve_lower(normal_, at);
    remove_part_along(normal_, step_, at);
    precision_.solve_upper(step_, at);
    for (std::size_t i = 0; i < step_.size(); ++i) {
      step_[i][at] = finite_or_zero(step_[i][at]);
      probe_[i][at] += step_[i][at];
    }
  }
  Row reached;
  posterior_.evaluate(probe_, reached, {});
  for (const At at : packs(lanes)) {
    for (Row& row : step_) row[at] = select(reached[at] > at_probe_.value[at], row[at], 0);
  }
}

}  // namespace lindley::detail
