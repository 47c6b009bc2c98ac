#include "support/process.hpp"

#include <csignal>
#include <fstream>
#include <stdexcept>
#include <utility>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace lindley::test {
namespace {

std::string contents(std::FILE* file) {
  std::rewind(file);
  std::string text;
  for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file)) text += static_cast<char>(c);
  return text;
}

std::string status_field(pid_t id, const std::string& name) {
  std::ifstream status("/proc/" + std::to_string(id) + "/status");
  std::string word;
  while (status >> word && word != name) continue;
  status >> word;
  return word;
}

}  // namespace

Process::Process(std::vector<std::string> arguments, const char* program) {
  if (out_ == nullptr || err_ == nullptr) throw std::runtime_error("cannot make a temporary file");
  arguments.insert(arguments.begin(), program);
  std::vector<char*> argv(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(out_), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(err_), STDERR_FILENO);
  const int error = posix_spawnp(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + arguments[0]);
}

Process::~Process() {
  if (id_ != 0) {
    send(SIGKILL);
    finish();
  }
  std::fclose(out_);
  std::fclose(err_);
}

bool Process::wait_for_threads(int count) const {
  for (int poll = 0; poll < 6000 && status_field(id_, "State:") != "Z"; ++poll) {
    if (std::stoi(status_field(id_, "Threads:")) >= count) return true;
    usleep(10'000);
  }
  return false;
}

void Process::send(int signal) const {
  if (id_ != 0) kill(id_, signal);
}

Finished Process::finish() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents(out_), contents(err_)};
}

}  // namespace lindley::test
