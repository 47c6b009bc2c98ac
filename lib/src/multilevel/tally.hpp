// Sums over the outer samples of one level, as a flat list of numbers so that tallies add, and
// travel, without regard to what they mean.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "support/archive.hpp"

namespace lindley::detail {

class Tally {
 public:
  /// "Vector" is the outputs after the value, taken together by their Euclidean norm.
  enum Field : std::size_t {
    samples,
    evaluations,
    effective_inner_samples,
    waste,               ///< inner samples per effective one
    weightless_samples,  ///< outer samples none of whose inner samples had any weight
    hard_edges,          ///< blocks that met one
    value_fourth_powers,
    vector_fourth_powers,
    estimate_squares,  ///< of the vector F(M) itself; kept for diagnoses only
    estimate_fourth_powers,
    field_count,
  };

  static constexpr std::size_t width(std::size_t outputs) { return sum_index(outputs); }
  static constexpr std::size_t sum_index(std::size_t output) { return field_count + 2 * output; }
  static constexpr std::size_t squares_index(std::size_t output) { return sum_index(output) + 1; }

  explicit Tally(std::size_t outputs = 0) : numbers_(width(outputs)) {}

  void add(std::span<const double> numbers) {
    for (std::size_t i = 0; i < numbers_.size(); ++i) numbers_[i] += numbers[i];
  }
  void add(const Tally& other) { add(other.numbers_); }

  [[nodiscard]] std::size_t outputs() const { return (numbers_.size() - field_count) / 2; }
  [[nodiscard]] double count() const { return numbers_[samples]; }
  [[nodiscard]] double total(Field field) const { return numbers_[field]; }
  [[nodiscard]] double mean(Field field) const { return numbers_[field] / count(); }
  [[nodiscard]] double sum(std::size_t output) const { return numbers_[sum_index(output)]; }
  [[nodiscard]] double squares(std::size_t output) const { return numbers_[squares_index(output)]; }

  void archive(Archive& archive) { archive(numbers_); }

 private:
  std::vector<double> numbers_;
};

}  // namespace lindley::detail
