// A key names a stream of random numbers by what it is for: the seed, then a path such as (purpose,
// iteration, level, block). No stream depends on a thread, or on how much of another was used.
#pragma once

#include <cstdint>

namespace lindley::detail {

/// The top of each path. Work for different purposes never shares a sample.
enum class Purpose : std::uint64_t {
  estimate,
  pilot,
  diagnosis,
  check,
  ascent,
  starts,
  screening,
  comparison,
  windows,
  verification,
};

class Key {
 public:
  Key(std::uint64_t seed, Purpose purpose)
      : Key(Key(mix(seed), mix(~seed)).child(static_cast<std::uint64_t>(purpose))) {}

  /// Two Feistel rounds, so that every bit of the index reaches both words.
  [[nodiscard]] Key child(std::uint64_t index) const {
    const std::uint64_t high = high_ ^ mix(low_ + index * golden_ratio);
    return {high, low_ ^ mix(high + index)};
  }

  [[nodiscard]] std::uint64_t high() const { return high_; }
  [[nodiscard]] std::uint64_t low() const { return low_; }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  Key(std::uint64_t high, std::uint64_t low) : high_(high), low_(low) {}

  /// The output function of SplitMix64.
  static std::uint64_t mix(std::uint64_t x) {
    x += golden_ratio;
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
    return x ^ (x >> 31U);
  }

  std::uint64_t high_;
  std::uint64_t low_;
};

}  // namespace lindley::detail
