#include "random/sobol.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include <boost/random/sobol.hpp>

#include "random/stream.hpp"

namespace lindley::detail {
namespace {

std::uint32_t reverse_bits(std::uint32_t x) {
  x = ((x & 0x55555555U) << 1U) | ((x >> 1U) & 0x55555555U);
  x = ((x & 0x33333333U) << 2U) | ((x >> 2U) & 0x33333333U);
  x = ((x & 0x0f0f0f0fU) << 4U) | ((x >> 4U) & 0x0f0f0f0fU);
  return __builtin_bswap32(x);
}

/// A random bijection in which each bit is flipped by a function of the bits below it: on reversed
/// digits, that is Owen's scramble (Laine and Karras 2011). The first addition alone makes the
/// result exactly uniform.
std::uint32_t scramble_reversed(std::uint32_t x, Key key) {
  x += static_cast<std::uint32_t>(key.low());
  x ^= x * 0x9e3779baU;
  x *= static_cast<std::uint32_t>(key.low() >> 32U) | 1U;
  x ^= x * 0x85ebca6cU;
  x += static_cast<std::uint32_t>(key.high());
  return x ^ (x * 0xc2b2ae36U);
}

struct Dimension {
  std::array<std::uint32_t, 32> directions;
  std::array<std::uint32_t, batch_size> first_points_reversed;

  [[nodiscard]] std::uint32_t digits(std::uint32_t index) const {
    std::uint32_t result = 0;
    for (; index != 0; index &= index - 1) result ^= directions[std::countr_zero(index)];
    return result;
  }
};

std::vector<Dimension> read_dimensions() {
  // The engine skips the origin and runs in Gray-code order, where point 2^(k+1) - 1 is the kth
  // direction number.
  std::vector<Dimension> dimensions(sobol_dimensions);
  boost::random::sobol_engine<std::uint64_t, 33> engine(sobol_dimensions);
  for (unsigned k = 0; k < 32; ++k) {
    engine.seed((std::uint64_t{2} << k) - 2);
    for (Dimension& dimension : dimensions) {
      dimension.directions[k] = static_cast<std::uint32_t>(engine() >> 1U);
    }
  }
  for (Dimension& dimension : dimensions) {
    for (std::uint32_t i = 0; i < batch_size; ++i) {
      dimension.first_points_reversed[i] = reverse_bits(dimension.digits(i));
    }
  }
  return dimensions;
}

const std::vector<Dimension>& dimensions() {
  static const std::vector<Dimension> table = read_dimensions();
  return table;
}

}  // namespace

std::uint32_t sobol_digits(std::size_t dimension, std::uint64_t index) {
  return dimensions()[dimension].digits(static_cast<std::uint32_t>(index));
}

void fill_sobol_normal(Key scramble, std::uint64_t block, Rows rows, std::size_t lanes) {
  const std::size_t even = std::min(rows.size(), sobol_dimensions);
  for (std::size_t d = 0; d < even; ++d) {
    const auto& first_points = dimensions()[d].first_points_reversed;
    const std::uint32_t offset = reverse_bits(sobol_digits(d, block * batch_size));
    const Key key = scramble.child(d);
    for (std::size_t i = 0; i < batch_size; ++i) {
      const std::uint32_t digits = reverse_bits(scramble_reversed(offset ^ first_points[i], key));
      rows[d][i] = centred_uniform(digits ^ 0x80000000U);
    }
  }
  centred_to_normal(rows.first(even), lanes);
  if (rows.size() > even)
    Stream(scramble.child(even + block)).fill_normal(rows.subspan(even), lanes);
}

}  // namespace lindley::detail
