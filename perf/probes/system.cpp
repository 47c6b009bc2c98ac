#include "probes/system.hpp"

#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace lindley::perf {
namespace {

std::string shell_word(const std::string& word) {
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

/// From a file of "name: value" lines.
std::string field_of(const char* path, const std::string& name, const std::string& otherwise) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(name)) continue;
    const std::size_t value = line.find_first_not_of(": \t", name.size());
    if (value != std::string::npos) return line.substr(value);
  }
  return otherwise;
}

}  // namespace

std::string output_of(const Command& command) {
  std::string line = "exec";
  for (const std::string& word : command) line += " " + shell_word(word);
  std::FILE* pipe = popen((line + " </dev/null").c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start " + command.front());
  std::string output;
  std::array<char, 4096> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), pipe)) {
    output.append(buffer.data(), count);
  }
  if (pclose(pipe) != 0) throw std::runtime_error("this command failed: " + line);
  return output;
}

std::string own_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::string processor_name() {
  return field_of("/proc/cpuinfo", "model name", "an unnamed processor");
}

// The peak that getrusage gives includes the parent's.
double peak_megabytes() { return std::stod(field_of("/proc/self/status", "VmHWM", "nan")) / 1024; }

}  // namespace lindley::perf
