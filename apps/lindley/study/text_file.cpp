#include "study/text_file.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "lindley/error.hpp"

namespace lindley::app {
namespace {

constexpr std::size_t largest_file = std::size_t{1} << 20U;

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

[[noreturn]] void refuse_unreadable(const std::string& path) {
  const char* cause = std::strerror(errno);
  throw InputError(path + ": cannot be read: " + cause);
}

}  // namespace

std::string read_text_file(const std::string& path) {
  const std::unique_ptr<std::FILE, Close> file(std::fopen(path.c_str(), "rb"));
  if (!file) refuse_unreadable(path);
  std::string bytes(largest_file + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0) refuse_unreadable(path);
  if (bytes.size() > largest_file) throw InputError(path + ": must not be larger than 1 MiB");
  return bytes;
}

}  // namespace lindley::app
