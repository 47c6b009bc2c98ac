// Argument checks. Write each condition so that NaN fails it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace lindley::detail {

/// A number for a message, to the given significant digits.
std::string text(double value, int digits = 6);

/// Such as "design[3]".
std::string element(std::string_view name, std::size_t index);

/// Throws InputError: "<argument> is <value>, but must be <rule>".
void require(bool condition, std::string_view argument, double value, std::string_view rule);

void require_positive(std::string_view argument, double value);
void require_finite(std::string_view argument, double value);
void require_samples(std::string_view argument, std::uint64_t samples, std::uint64_t least = 4);
void require_size(std::string_view argument, std::size_t size, std::size_t expected);
void require_design(std::string_view argument, std::span<const double> design, std::size_t size);

}  // namespace lindley::detail
