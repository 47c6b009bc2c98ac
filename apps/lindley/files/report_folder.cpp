#include "files/report_folder.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>

#include <unistd.h>

#include "files/atomic_file.hpp"
#include "files/link_target.hpp"
#include "lindley/error.hpp"

namespace lindley::app {
namespace {

namespace fs = std::filesystem;

constexpr const char* record_name = "result.json";
constexpr std::array report_files{"report.html", "design.csv", "trace.csv", record_name};

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool is_in_the_way(const fs::path& folder, const std::string& name, Replace replace) {
  // A link to nothing holds nothing that could be lost.
  if (replace == Replace::anything || !is_present(link_target(folder / name))) return false;
  return replace == Replace::nothing || !study::is_from_earlier_run(folder, name);
}

fs::path new_folder_in(const fs::path& folder) {
  for (int number = 2;; ++number) {
    fs::path path = folder / ("run-" + std::to_string(number));
    if (!is_present(path) && fs::create_directory(path)) return path;
  }
}

void check_report_files(const std::string& folder, Replace replace) {
  for (const char* name : report_files) {
    const fs::path path = fs::path(folder) / name;
    check_writable(path);
    if (!is_in_the_way(folder, name, replace)) continue;
    throw InputError(path.string() +
                     ": exists, and is not as a run left it; choose another folder, or replace it "
                     "with --force");
  }
}

/// Equal for all names of one file.
fs::path true_name(const fs::path& path) {
  return link_target(fs::absolute(path)).lexically_normal();
}

}  // namespace

FolderClaim::FolderClaim(const std::string& folder, Replace replace) {
  const fs::path target = link_target(folder);
  for (fs::path path = target; !path.empty() && !is_present(path); path = path.parent_path())
    made_.paths.push_back(path);
  if (std::error_code error;
      !made_.paths.empty() && !fs::create_directories(target, error) && error)
    throw InputError(folder + ": cannot be written: " + error.message());
  lock_.emplace(fs::path(folder) / record_name, folder);
  check_report_files(folder, replace);
}

FolderClaim::NewFolders::~NewFolders() {
  for (const fs::path& path : paths) rmdir(path.c_str());  // which leaves any that is not empty
}

void check_apart(const std::string& file, const std::string& folder) {
  const fs::path own = true_name(file);
  const auto needs_it = [&](const char* name) {
    return *true_name(fs::path(folder) / name).lexically_relative(own).begin() != "..";
  };
  if (std::ranges::any_of(report_files, needs_it))
    throw InputError(file + ": is needed for the report in " + folder + "; name another file");
}

std::string write_report(const std::string& folder, std::span<const study::File> files,
                         Replace replace) {
  const auto is_blocked = [&](const char* name) { return is_in_the_way(folder, name, replace); };
  const fs::path home =
      std::ranges::any_of(report_files, is_blocked) ? new_folder_in(folder) : fs::path(folder);
  fs::create_directories(link_target(home));
  // An earlier run's file that this one does not replace would pass for this one's.
  for (const char* name : report_files) {
    const bool is_replaced = std::ranges::count(files, name, &study::File::name) > 0;
    if (!is_replaced && study::is_from_earlier_run(home, name))
      fs::remove(link_target(home / name));
  }
  for (const study::File& file : files) write_atomically(home / file.name, file.bytes);
  return home / report_files.front();
}

}  // namespace lindley::app
