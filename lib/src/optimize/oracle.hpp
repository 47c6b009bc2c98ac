// All that the optimisers see of a problem. Each call takes a list of designs, which are worked on
// side by side and on common random numbers, so the optimisers themselves can stay serial.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "multilevel/replicates.hpp"
#include "multilevel/sketch.hpp"

namespace lindley::detail {

class Oracle {
 public:
  Oracle(const Problem& problem, Method method, std::uint64_t seed, Effort& effort);

  /// Runs the pilot at this design. Call it before `gradients` or `contest`.
  void tune(std::span<const double> design);
  [[nodiscard]] const Recipe& recipe() const { return gradient_->recipe(); }
  [[nodiscard]] std::optional<Warning> hard_edge() const {
    return gradient_ ? gradient_->hard_edge() : std::nullopt;
  }
  [[nodiscard]] std::uint64_t inner_samples() const { return effort_.inner_samples; }

  /// By the method, from fresh samples at each call.
  std::vector<Estimate> gradients(std::span<const Design> designs, std::uint64_t samples);

  /// By the method. The designs must outlive the result.
  Replicates contest(std::span<const Design> designs);

  std::vector<Estimate> sketch(std::span<const Design> designs, Output output) {
    return sketch_(designs, output);
  }

  void archive(Archive& archive) {
    archive(calls_);
    if (gradient_) archive(*gradient_);
  }

 private:
  const Problem& problem_;
  Method method_;
  std::uint64_t seed_;
  Effort& effort_;
  std::uint64_t calls_ = 0;
  std::unique_ptr<Engine> gradient_;
  std::unique_ptr<Engine> eig_;
  Sketch sketch_;
};

}  // namespace lindley::detail
