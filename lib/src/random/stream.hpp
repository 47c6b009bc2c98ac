#pragma once

#include <cstddef>
#include <cstdint>

#include <pcg_random.hpp>

#include "lindley/batch.hpp"
#include "random/key.hpp"

namespace lindley::detail {

/// The PCG stream of a key. Rows get 32 bits per number, so their normals end at 6.3 SD.
class Stream {
 public:
  explicit Stream(Key key);

  /// On (0, 1), with 52 bits.
  double uniform();
  std::uint64_t binomial(std::uint64_t trials, double probability);

  void fill_uniform(Rows rows, std::size_t lanes);
  void fill_normal(Rows rows, std::size_t lanes);

 private:
  struct Generator : pcg32 {
    using pcg32::pcg32;
    /// Its next numbers in their order, made uniform on (-1, 1).
    void fill_centred(Rows rows, std::size_t lanes);
  };

  Generator generator_;
};

/// 32 random bits as a uniform number on (-1, 1) that is symmetric about zero.
inline double centred_uniform(std::uint32_t bits) {
  return static_cast<std::int32_t>(bits) * 0x1p-31 + 0x1p-32;
}

/// Turns such numbers into standard normals, by inversion, which keeps Sobol points even.
void centred_to_normal(Rows rows, std::size_t lanes);

}  // namespace lindley::detail
