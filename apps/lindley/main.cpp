#include <cerrno>
#include <cstdio>
#include <exception>
#include <system_error>

#include "cli/commands.hpp"
#include "cli/request.hpp"
#include "lindley/error.hpp"

namespace {

using namespace lindley::app;

enum ExitStatus { done = 0, failure = 1, bad_input = 2, interrupted = 130 };

ExitStatus print(const Outcome& outcome) {
  if (std::fputs(outcome.output.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
    throw std::system_error(errno, std::generic_category(), "cannot write the result");
  }
  for (const lindley::Warning& warning : outcome.warnings) {
    std::fprintf(stderr, "lindley: warning: %s\n", warning.message.c_str());
  }
  if (!outcome.interrupted) return done;
  std::fputs("lindley: interrupted; this is the result so far\n", stderr);
  return interrupted;
}

ExitStatus report(const std::exception& error, ExitStatus status) {
  std::fprintf(stderr, "lindley: %s\n", error.what());
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const auto parsed = parse_arguments(argc, argv);
    if (const auto* reply = std::get_if<Reply>(&parsed)) return print({reply->text});
    return print(execute(std::get<Request>(parsed)));
  } catch (const lindley::InputError& error) {
    return report(error, bad_input);
  } catch (const std::exception& error) {
    return report(error, failure);
  }
}
