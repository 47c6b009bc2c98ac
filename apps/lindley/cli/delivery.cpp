#include "cli/delivery.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "cli/record.hpp"
#include "lindley/error.hpp"
#include "output/atomic_file.hpp"

namespace lindley::app {
namespace {

namespace fs = std::filesystem;

constexpr std::array report_files{"report.html", "design.csv", "trace.csv", record_name};

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

void say(const std::string& line) { std::fprintf(stderr, "lindley: %s\n", line.c_str()); }

/// An earlier run's file that this one does not replace would pass for this one's.
void prepare_folder(const std::string& folder, const std::vector<OutputFile>& files) {
  fs::create_directories(folder);
  for (const char* name : report_files) {
    const fs::path path = fs::path(folder) / name;
    const bool is_replaced = std::ranges::count(files, name, &OutputFile::name) > 0;
    if (!is_replaced && is_present(path) && is_from_earlier_run(folder, name)) fs::remove(path);
  }
}

void write_files(const Outcome& outcome) {
  if (outcome.files.empty()) return;
  if (outcome.folder) prepare_folder(*outcome.folder, outcome.files);
  const fs::path folder = outcome.folder.value_or("");
  for (const OutputFile& file : outcome.files) write_atomically(folder / file.name, file.bytes);
}

}  // namespace

void check_folder(const std::string& folder, bool force) {
  fs::path first_missing;
  for (fs::path path = folder; !path.empty() && !is_present(path); path = path.parent_path()) {
    first_missing = path;
  }
  if (!first_missing.empty()) return check_writable(first_missing);
  for (const char* name : report_files) {
    const fs::path path = fs::path(folder) / name;
    check_writable(path);
    if (force || !is_present(path) || is_from_earlier_run(folder, name)) continue;
    throw InputError(path.string() +
                     ": exists, and is not as a run left it; choose another folder, or replace it "
                     "with --force");
  }
}

void make_room_for(const std::string& file, const std::string& folder) {
  const fs::path own = fs::weakly_canonical(fs::absolute(file));
  const fs::path home = fs::weakly_canonical(fs::absolute(folder) / record_name).parent_path();
  const bool is_inside = own.parent_path() == home;
  const bool is_on_the_way = *home.lexically_relative(own).begin() != "..";
  if (is_on_the_way || (is_inside && std::ranges::count(report_files, own.filename()) > 0)) {
    throw InputError(file + ": is needed for the report in " + folder + "; name another file");
  }
  if (is_inside) fs::create_directories(folder);
}

void deliver(const Outcome& outcome) {
  // A reader that stops early, such as `head`, must not cost the files.
  if (!outcome.files.empty()) std::signal(SIGPIPE, SIG_IGN);
  const bool is_printed =
      std::fputs(outcome.output.c_str(), stdout) != EOF && std::fflush(stdout) != EOF;
  const int cause = errno;
  for (const std::string& warning : outcome.warnings) say("warning: " + warning);
  for (const std::string& note : outcome.notes) say(note);
  if (outcome.interrupted) say("interrupted; this is the result so far");

  write_files(outcome);
  if (outcome.folder)
    say("the report is " + (fs::path(*outcome.folder) / report_files[0]).string());
  if (!is_printed)
    throw std::system_error(cause, std::generic_category(), "cannot write the result");
}

}  // namespace lindley::app
