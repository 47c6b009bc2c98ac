#include "optimize/ascent.hpp"

#include <cmath>
#include <vector>

#include "support/require.hpp"

namespace lindley::detail {
namespace {

/// Asks, once per window of iterations, whether their mean gradient differs from zero in the
/// directions that the region leaves open. One iteration's gradient would drown far too early.
class NoiseTest {
 public:
  explicit NoiseTest(std::size_t size) : sums_(size), variances_(size) {}

  bool lost_in_noise(const Estimate& estimate, const Design& design, double move_length,
                     const Region& region) {
    for (std::size_t i = 0; i < design.size(); ++i) {
      sums_[i] += estimate.gradient[i];
      variances_[i] += estimate.gradient_se[i] * estimate.gradient_se[i];
    }
    path_length_ += move_length;
    if (++count_ < window) return false;
    const bool lost = chi_squared(design, region) <= static_cast<double>(design.size());
    *this = NoiseTest(design.size());
    return lost;
  }

  void archive(Archive& archive) { archive(sums_, variances_, path_length_, count_); }

 private:
  static constexpr int window = 100;

  /// The gradient is projected over the length of a typical move.
  [[nodiscard]] double chi_squared(const Design& design, const Region& region) const {
    double norm = 0;
    for (const double sum : sums_) norm = std::hypot(norm, sum);
    const double step = path_length_ / window / norm;
    if (!(step > 0)) return 0;
    Design moved = design;
    for (std::size_t i = 0; i < design.size(); ++i) moved[i] += step * sums_[i];
    region.project(moved);
    double total = 0;
    for (std::size_t i = 0; i < design.size(); ++i) {
      if (moved[i] != design[i])
        total += std::pow((moved[i] - design[i]) / step, 2) / variances_[i];
    }
    return total;
  }

  std::vector<double> sums_;
  std::vector<double> variances_;
  double path_length_ = 0;
  int count_ = 0;
};

}  // namespace

Design ascend(Design design, const Ascent& settings, const SearchContext& context) {
  const auto& [region, oracle, supervisor, journal] = context;
  const std::size_t size = design.size();
  std::vector<double> state(size * settings.rule.state_per_coordinate);
  std::vector<double> move(size);
  Design reported = design;
  NoiseTest noise_test(size);
  bool lost_in_noise = false;
  oracle.tune(design);

  const auto note = journal.stage("ascend", design, state, reported, noise_test, lost_in_noise);
  while (supervisor.running() && !lost_in_noise) {
    const std::uint64_t iteration = supervisor.iterations();
    const Estimate estimate = oracle.gradients({&design, 1}, settings.outer_samples).front();
    const auto steps = static_cast<double>(iteration + 1);
    const double rate = settings.schedule.rate / std::pow(steps, settings.schedule.decay);
    settings.rule.apply({iteration, rate, estimate.gradient, state, move});

    double squared_length = 0;
    for (std::size_t i = 0; i < size; ++i) {
      require_finite("the update rule's move", move[i]);
      design[i] += move[i];
      squared_length += move[i] * move[i];
    }
    region.project(design);
    for (std::size_t i = 0; i < size; ++i) {
      reported[i] = settings.average ? reported[i] + (design[i] - reported[i]) / steps : design[i];
    }
    supervisor.count(reported, estimate.eig);
    lost_in_noise = settings.stop_in_noise &&
                    noise_test.lost_in_noise(estimate, design, std::sqrt(squared_length), region);
    note();
  }
  region.project(reported);  // a mean can leave a region that is not convex
  return reported;
}

}  // namespace lindley::detail
