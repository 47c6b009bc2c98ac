#include "c/boundary.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <exception>
#include <string>

#include "lindley/error.hpp"
#include "lindley/version.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

// Of a fixed size, so that a lack of memory can be reported too.
thread_local std::array<char, 2048> last_error{};

}  // namespace

LindleyStatus record_failure(const char* function) noexcept {
  const auto record = [function](LindleyStatus status, const char* message) {
    std::snprintf(last_error.data(), last_error.size(), "%s: %s", function, message);
    return status;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return record(lindley_input_error, error.what());
  } catch (const ModelError& error) {
    return record(lindley_model_error, error.what());
  } catch (const std::exception& error) {
    return record(lindley_failure, error.what());
  } catch (...) {
    return record(lindley_failure, "a callback threw an exception");
  }
}

void require_pointer(std::string_view argument, bool is_set) {
  if (!is_set) throw InputError(std::string(argument) + " must not be null");
}

void copy_sized(std::string_view argument, const void* given, std::span<std::byte> known) {
  std::size_t size = 0;
  std::memcpy(&size, given, sizeof size);
  // The usual mistakes are to leave it unset, and to give the size of a pointer.
  require(size > sizeof(void*) && size <= 4096 && size % sizeof size == 0,
          std::string(argument) + ".size", static_cast<double>(size),
          "the size of the struct, " + std::to_string(known.size()));

  const std::span bytes(static_cast<const std::byte*>(given), size);
  const std::size_t shared = std::min(size, known.size());
  std::ranges::copy(bytes.first(shared), known.begin());
  if (std::ranges::any_of(bytes.subspan(shared), [](std::byte b) { return b != std::byte{}; })) {
    throw InputError(std::string(argument) + " sets a field that is newer than this library, " +
                     std::string(version()));
  }
}

}  // namespace lindley::detail

const char* lindley_last_error() { return lindley::detail::last_error.data(); }

// Both views are of string literals, and so end in a zero.
const char* lindley_version() { return lindley::version().data(); }
const char* lindley_instruction_set() { return lindley::instruction_set().data(); }
