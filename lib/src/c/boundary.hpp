// What stands between C and the rest of the library: no exception gets out, and no null pointer or
// struct of another version gets in.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "lindley/lindley.h"
#include "support/floating_point.hpp"

namespace lindley::detail {

/// Turns the exception being handled into a status, and keeps its message for this thread.
LindleyStatus record_failure(const char* function) noexcept;

/// The exception barrier, inside which every function that can fail does all of its work.
LindleyStatus guarded(const char* function, const auto& work) noexcept {
  const DefaultFloatingPoint modes;
  try {
    work();
    return lindley_ok;
  } catch (...) {
    return record_failure(function);
  }
}

/// Throws InputError.
void require_pointer(std::string_view argument, bool is_set);

template <class T>
T& pointee(std::string_view argument, T* pointer) {
  require_pointer(argument, pointer != nullptr);
  return *pointer;
}

template <class T>
std::span<const T> array_at(std::string_view argument, const T* first, std::size_t count) {
  return {&pointee(argument, first), count};
}

/// Gives C the object that `make` returns, or null if it throws.
template <class Handle>
void hand_out(std::string_view argument, Handle** place, const auto& make) {
  pointee(argument, place) = nullptr;
  *place = new Handle(make());
}

/// Copies a struct that starts with its size, from any version of the header. An older one lacks
/// fields, which stay zero. A newer one is understood as long as its extra fields are zero.
void copy_sized(std::string_view argument, const void* given, std::span<std::byte> known);

template <class Struct>
Struct read_sized(std::string_view argument, const Struct* given) {
  require_pointer(argument, given != nullptr);
  Struct known{};
  copy_sized(argument, given, std::as_writable_bytes(std::span(&known, 1)));
  return known;
}

}  // namespace lindley::detail
