// All that the optimisers see of a problem. Each call takes a list of designs, which are worked on
// side by side and on common random numbers, so the optimisers themselves can stay serial.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "estimate/replicates.hpp"
#include "estimate/rounds.hpp"

namespace lindley::detail {

using Design = std::vector<double>;

class Oracle {
 public:
  Oracle(const Problem& problem, Method method, std::uint64_t seed, Effort& effort);
  ~Oracle();

  /// Runs the pilot at this design. Call it before `gradients` or `contest`.
  void tune(std::span<const double> design);
  [[nodiscard]] const Recipe& recipe() const { return gradient_->recipe(); }

  /// By the method, from fresh samples at each call.
  std::vector<Estimate> gradients(std::span<const Design> designs, std::uint64_t samples);

  /// By the method. The designs must outlive the result.
  Replicates contest(std::span<const Design> designs);

  /// The Laplace approximation on one fixed set of Sobol points: cheap, smooth and repeatable, but
  /// biased. It is good for finding candidates, and never decides between them.
  std::vector<Estimate> sketch(std::span<const Design> designs, Output output);

 private:
  static std::vector<Estimate> run(Engine& engine, std::span<const Design> designs,
                                   const Plan& plan, Key key);

  const Problem& problem_;
  Method method_;
  std::uint64_t seed_;
  Effort& effort_;
  std::uint64_t calls_ = 0;
  std::unique_ptr<Engine> gradient_;
  std::unique_ptr<Engine> eig_;
  Engine sketch_gradient_;
  Engine sketch_eig_;
};

}  // namespace lindley::detail
