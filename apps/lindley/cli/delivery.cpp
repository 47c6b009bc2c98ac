#include "cli/delivery.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "files/atomic_file.hpp"
#include "files/report_folder.hpp"

namespace lindley::app {
namespace {

void say(const std::string& line) { std::fprintf(stderr, "lindley: %s\n", line.c_str()); }

void write_files(const Outcome& outcome) {
  if (outcome.folder) {
    // Half a result must not take the place of a whole one.
    const Replace replace = outcome.interrupted ? Replace::nothing : outcome.replace;
    const std::string page = write_report(*outcome.folder, outcome.files, replace);
    say("the report is " + page);
  } else {
    for (const study::File& file : outcome.files) write_atomically(file.name, file.bytes);
  }
}

}  // namespace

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
  if (!is_printed)
    throw std::system_error(cause, std::generic_category(), "cannot write the result");
}

}  // namespace lindley::app
