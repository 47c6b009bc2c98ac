#include <cstdio>
#include <exception>

#include "cli/commands.hpp"
#include "cli/delivery.hpp"
#include "cli/request.hpp"
#include "lindley/error.hpp"

namespace {

using namespace lindley::app;

enum ExitStatus { done = 0, failure = 1, bad_input = 2, interrupted = 130 };

ExitStatus finish(const Outcome& outcome) {
  deliver(outcome);
  return outcome.interrupted ? interrupted : done;
}

ExitStatus report(const std::exception& error, ExitStatus status) {
  std::fprintf(stderr, "lindley: %s\n", error.what());
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const auto parsed = parse_arguments(argc, argv);
    if (const auto* reply = std::get_if<Reply>(&parsed)) return finish({reply->text});
    const auto& request = std::get<Request>(parsed);
    if (request.out) check_folder(*request.out, request.force);
    return finish(execute(request));
  } catch (const lindley::InputError& error) {
    return report(error, bad_input);
  } catch (const std::exception& error) {
    return report(error, failure);
  }
}
