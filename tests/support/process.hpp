// Runs the program as a user would.
#pragma once

#include <cstdio>
#include <string>
#include <vector>

#include <sys/types.h>

namespace lindley::test {

struct Finished {
  int status = 0;  ///< -1 if a signal killed it
  std::string out;
  std::string err;
};

class Process {
 public:
  explicit Process(std::vector<std::string> arguments, const char* program = LINDLEY_PROGRAM);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Returns false if the process ends, or a minute passes, before it has that many.
  [[nodiscard]] bool wait_for_threads(int count) const;
  void send(int signal) const;
  Finished finish();

 private:
  std::FILE* out_ = std::tmpfile();
  std::FILE* err_ = std::tmpfile();
  pid_t id_ = 0;
};

}  // namespace lindley::test
