#include "support/require.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "lindley/error.hpp"

namespace lindley::detail {

std::string text(double value, int digits) {
  std::array<char, 32> buffer{};
  const auto end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                 std::chars_format::general, digits);
  return {buffer.data(), end.ptr};
}

std::string element(std::string_view name, std::size_t index) {
  return std::string(name) + "[" + std::to_string(index) + "]";
}

void require(bool condition, std::string_view argument, double value, std::string_view rule) {
  if (condition) return;
  throw InputError(std::string(argument) + " is " + text(value, 15) + ", but must be " +
                   std::string(rule));
}

void require_positive(std::string_view argument, double value) {
  require(value > 0 && std::isfinite(value), argument, value, "positive and finite");
}

void require_finite(std::string_view argument, double value) {
  require(std::isfinite(value), argument, value, "finite");
}

void require_samples(std::string_view argument, std::uint64_t samples, std::uint64_t least) {
  require(samples >= least && samples <= 10'000'000'000, argument, static_cast<double>(samples),
          "from " + std::to_string(least) + " to 1e10");
}

void require_size(std::string_view argument, std::size_t size, std::size_t expected) {
  if (size == expected) return;
  require(false, "the size of " + std::string(argument), static_cast<double>(size),
          std::to_string(expected));
}

void require_design(std::string_view argument, std::span<const double> design, std::size_t size) {
  require_size(argument, design.size(), size);
  for (std::size_t i = 0; i < size; ++i) {
    if (!std::isfinite(design[i])) require_finite(element(argument, i), design[i]);
  }
}

}  // namespace lindley::detail
