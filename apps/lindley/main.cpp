#include <cstdio>
#include <exception>
#include <optional>

#include "cli/commands.hpp"
#include "cli/delivery.hpp"
#include "cli/ranks.hpp"
#include "cli/request.hpp"
#include "files/report_folder.hpp"
#include "lindley/error.hpp"

namespace {

using namespace lindley::app;

enum ExitStatus { done = 0, failure = 1, bad_input = 2, interrupted = 130 };

/// The claim on the folder of --out must last until the outcome is delivered.
Outcome answer(int argc, char** argv, std::optional<FolderClaim>& claim) {
  const auto parsed = parse_arguments(argc, argv);
  if (const auto* reply = std::get_if<Reply>(&parsed)) return {reply->text};
  const auto& request = std::get<Request>(parsed);
  if (request.out && Ranks::is_first()) claim.emplace(*request.out, request.may_replace());
  Outcome outcome = execute(request);
  if (claim && !claim->warning().empty()) outcome.warnings.push_back(claim->warning());
  return outcome;
}

ExitStatus report(const std::exception& error, ExitStatus status) {
  if (Ranks::is_first()) std::fprintf(stderr, "lindley: %s\n", error.what());
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  std::optional<Ranks> ranks;  // outlives the message of an error
  try {
    ranks.emplace();
    ExitStatus status = done;
    Ranks::together([&] {
      std::optional<FolderClaim> claim;
      const Outcome outcome = answer(argc, argv, claim);
      if (Ranks::is_first()) deliver(outcome);
      if (outcome.interrupted) status = interrupted;
    });
    return status;
  } catch (const lindley::Interrupted&) {
    return report(std::runtime_error("interrupted before there was any result"), interrupted);
  } catch (const lindley::InputError& error) {
    return report(error, bad_input);
  } catch (const std::exception& error) {
    return report(error, failure);
  }
}
