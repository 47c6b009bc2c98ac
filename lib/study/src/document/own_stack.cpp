#include "document/own_stack.hpp"

#include <future>
#include <string>
#include <system_error>

#include <pthread.h>

namespace lindley::study_impl {

void run_with_stack(std::size_t bytes, const std::function<void()>& work) {
  constexpr std::size_t mebibyte = std::size_t{1} << 20U;
  if (bytes <= mebibyte) return work();  // every thread has that much

  using Task = std::packaged_task<void()>;
  Task task(work);
  const auto start = [](void* given) -> void* {
    (*static_cast<Task*>(given))();
    return nullptr;
  };
  const std::size_t mebibytes = bytes / mebibyte + 8;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread{};
  int error = pthread_attr_setstacksize(&attributes, mebibytes * mebibyte);
  if (error == 0) error = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(),
                            "no room for a stack of " + std::to_string(mebibytes) + " MiB");
  }
  pthread_join(thread, nullptr);
  task.get_future().get();
}

}  // namespace lindley::study_impl
