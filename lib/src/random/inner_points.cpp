#include "random/inner_points.hpp"

#include <bit>

#include "random/sobol.hpp"

namespace lindley::detail {
namespace {

/// The digits of a Sobol coordinate, at the top of a double's mantissa.
std::uint64_t mantissa_digits(std::size_t dimension, std::uint64_t index) {
  return std::uint64_t{sobol_digits(dimension, index)} << 20U;
}

}  // namespace

InnerPoints::InnerPoints(std::size_t normals, std::size_t uniforms, bool even)
    : normal_count_(normals),
      numbers_(normals + uniforms),
      digits_(even && numbers_.size() <= sobol_dimensions ? numbers_.size() : 0) {}

void InnerPoints::start(const InnerRun& run) {
  lanes_ = run.lanes;
  drawn_ = 0;
  if (digits_.empty()) {
    stream_.emplace(run.key.child(run.first));
    return;
  }
  Stream(run.key).fill_uniform(digits_, whole_steps(run.period));
  repeat_lanes(digits_, run.period, lanes_);
  for (std::size_t d = 0; d < digits_.size(); ++d) {
    for (std::size_t lane = 0, first = run.first; lane < lanes_; first += run.stride) {
      const std::uint64_t offset = mantissa_digits(d, first / 2);
      for (const std::size_t end = std::min(lanes_, lane + run.period); lane < end; ++lane) {
        digits_[d][lane] =
            std::bit_cast<double>(std::bit_cast<std::uint64_t>(1 + digits_[d][lane]) ^ offset);
      }
    }
  }
}

void InnerPoints::next() {
  if (stream_) {
    stream_->fill_normal(Rows(numbers_).first(normal_count_), lanes_);
    stream_->fill_uniform(Rows(numbers_).subspan(normal_count_), lanes_);
  } else if (drawn_ % 2 == 0) {
    next_even();
  } else {
    for (Row& normal : Rows(numbers_).first(normal_count_)) {
      for (const At at : packs(lanes_)) normal[at] = -normal[at];
    }
  }
  ++drawn_;
}

// In Gray-code order, each point differs from the last by one direction number.
void InnerPoints::next_even() {
  const std::uint64_t pair = drawn_ / 2;
  const std::uint64_t lowest_bit = pair & (~pair + 1);
  for (std::size_t d = 0; d < digits_.size(); ++d) {
    const std::uint64_t direction = mantissa_digits(d, lowest_bit);
    for (const At at : packs(lanes_)) {
      const Pack number = digits_[d][at] = Pack::from_bits(digits_[d][at].bits() ^ direction);
      numbers_[d][at] = d < normal_count_ ? 2 * number - 3 : number - 1;
    }
  }
  centred_to_normal(Rows(numbers_).first(normal_count_), lanes_);
}

}  // namespace lindley::detail
