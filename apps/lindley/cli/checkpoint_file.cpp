#include "cli/checkpoint_file.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "cli/ranks.hpp"
#include "files/atomic_file.hpp"
#include "files/report_folder.hpp"

namespace lindley::app {
namespace {

std::string read_checkpoint(const std::string& path) {
  constexpr std::size_t most_bytes = 1U << 30U;
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 1U << 16U> chunk{}; file && bytes.size() <= most_bytes;)
    bytes.append(chunk.data(), file.read(chunk.data(), chunk.size()).gcount());
  if (bytes.size() > most_bytes) throw InputError(path + ": must not be larger than 1024 MiB");
  if (!file.eof()) throw InputError(path + ": cannot be read: " + std::strerror(errno));
  return bytes;
}

void check_replaceable(const std::string& path) try {
  const std::string bytes = read_checkpoint(path);
  if (bytes.empty() || study::is_finished(bytes)) return;
  throw InputError(path + ": holds an unfinished run; add --resume to go on, or delete it");
} catch (const CheckpointError& error) {
  throw InputError(path + ": " + error.what() + "; delete it, or name another file");
}

}  // namespace

CheckpointFile::CheckpointFile(const Request& request)
    : request_(request), path_(request.checkpoint.value_or("")) {
  if (path_.empty()) return;
  checkpoints_.save = [this](const std::string& checkpoint) { write(checkpoint); };
  checkpoints_.every_seconds = request.checkpoint_every.value_or(checkpoints_.every_seconds);
  if (Ranks::is_first()) {
    if (request.out) check_apart(path_, *request.out);
    check_writable(path_);
    lock_.emplace(path_, path_);
  }
  const bool exists = Ranks::any(std::filesystem::exists(path_));
  if (exists && request.resume) checkpoints_.resume = read_checkpoint(path_);
  if (exists && !request.resume && Ranks::is_first()) check_replaceable(path_);
  Ranks::any(false);  // no rank writes before all have read
}

// A full disk must not end a long run.
void CheckpointFile::write(const std::string& checkpoint) try {
  latest_ = checkpoint;
  if (Ranks::is_first()) write_atomically(path_, checkpoint);
  write_error_.clear();
} catch (const std::system_error& error) {
  write_error_ = error.what();
}

Outcome CheckpointFile::around(const std::function<Outcome(const Checkpoints&)>& run) try {
  Outcome outcome = run(checkpoints_);
  if (path_.empty()) return outcome;
  if (request_.resume) {
    outcome.notes.push_back(checkpoints_.resume
                                ? "resumed from " + path_
                                : path_ + " did not exist, so the run began from the start");
  }
  if (lock_ && !lock_->warning().empty()) outcome.warnings.push_back(lock_->warning());
  if (!write_error_.empty()) {
    outcome.warnings.push_back("the checkpoint is out of date: " + write_error_);
  } else if (!study::is_finished(latest_)) {
    outcome.notes.push_back("to go on from " + path_ + ", add --resume");
  }
  return outcome;
} catch (const CheckpointError& error) {
  throw InputError(path_ + ": " + error.what());
}

}  // namespace lindley::app
