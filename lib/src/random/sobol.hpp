// Sobol points. Randomised, each is uniform on its own, so means stay unbiased, while together they
// cover the cube far more evenly than random ones.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lindley/batch.hpp"
#include "random/key.hpp"

namespace lindley::detail {

/// Past this, evenness no longer pays.
inline constexpr std::size_t sobol_dimensions = 256;

/// The 32 binary digits of one coordinate of a point. They are linear in the index: the digits of
/// i xor j are those of i xor those of j.
std::uint32_t sobol_digits(std::size_t dimension, std::uint64_t index);

/// The `block`th batch of points under a nested (Owen) scramble, as standard normals, with a row
/// per dimension. Rows past `sobol_dimensions` are pseudo-random.
void fill_sobol_normal(Key scramble, std::uint64_t block, Rows rows, std::size_t lanes);

}  // namespace lindley::detail
