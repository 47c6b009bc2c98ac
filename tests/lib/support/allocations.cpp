#include "support/allocations.hpp"

#include <cstdlib>
#include <new>

namespace {

thread_local allocations::Usage usage;

void* allocate(std::size_t bytes, std::size_t alignment) noexcept {
  ++usage.count;
  usage.bytes += bytes;
  return std::aligned_alloc(alignment, (bytes / alignment + 1) * alignment);
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

constexpr std::size_t plain = alignof(std::max_align_t);

}  // namespace

allocations::Usage allocations::during(const std::function<void()>& work) {
  usage = {};
  work();
  return usage;
}

void* operator new(std::size_t bytes) { return or_throw(allocate(bytes, plain)); }
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return allocate(bytes, plain);
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return or_throw(allocate(bytes, static_cast<std::size_t>(alignment)));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
