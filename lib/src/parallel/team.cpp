// All meetings have one form, an exchange of letters, so any meeting of one member matches any of
// another. A member that has failed sends its error in place of the letter that the others expect,
// and that meeting is then the last for all of them.
#include "lindley/team.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "lindley/error.hpp"
#include "parallel/together.hpp"

namespace lindley {
namespace {

enum class Letter : std::uint32_t {
  message,
  farewell,
  input_error,
  checkpoint_error,
  model_error,
  interrupted,
  other_error
};

struct Heading {
  Letter kind;
  std::uint32_t topic;  ///< for a model error, the number of its parameters

  bool operator==(const Heading&) const = default;
};

std::string letter_of(Heading heading, std::string_view body = {}) {
  return std::string(detail::as_text(std::span(&heading, 1))).append(body);
}

Heading heading_of(const std::string& letter) {
  Heading heading{};
  std::memcpy(&heading, letter.data(), sizeof heading);
  return heading;
}

std::string letter_of_current_exception() {
  try {
    throw;
  } catch (const CheckpointError& error) {
    return letter_of({Letter::checkpoint_error, 0}, error.what());
  } catch (const InputError& error) {
    return letter_of({Letter::input_error, 0}, error.what());
  } catch (const ModelError& error) {
    const std::span<const double> parameters = error.parameters();
    return letter_of({Letter::model_error, static_cast<std::uint32_t>(parameters.size())},
                     detail::as_text(parameters)) +
           error.what();
  } catch (const Interrupted&) {
    return letter_of({Letter::interrupted, 0});
  } catch (const std::exception& error) {
    return letter_of({Letter::other_error, 0}, error.what());
  } catch (...) {
    return letter_of({Letter::other_error, 0}, "an exception that is no std::exception");
  }
}

std::exception_ptr exception_in(const std::string& letter, const std::string& origin) {
  const auto [kind, count] = heading_of(letter);
  std::vector<double> parameters(count);
  const std::string_view rest =
      detail::take(std::string_view(letter).substr(sizeof(Heading)), parameters);
  const std::string message = origin + std::string(rest);
  if (kind == Letter::input_error) return std::make_exception_ptr(InputError(message));
  if (kind == Letter::checkpoint_error) return std::make_exception_ptr(CheckpointError(message));
  if (kind == Letter::model_error) return std::make_exception_ptr(ModelError(message, parameters));
  if (kind == Letter::interrupted) return std::make_exception_ptr(Interrupted());
  return std::make_exception_ptr(std::runtime_error(message));
}

std::exception_ptr trouble_in(const std::vector<std::string>& letters) {
  const bool unanimous = std::ranges::count(letters, letters.front()) == std::ssize(letters);
  for (std::size_t r = 0; r < letters.size(); ++r) {
    if (heading_of(letters[r]).kind >= Letter::input_error)
      return exception_in(letters[r], unanimous ? "" : "on rank " + std::to_string(r) + ": ");
  }
  for (std::size_t r = 1; r < letters.size(); ++r) {
    if (heading_of(letters[r]) == heading_of(letters.front())) continue;
    return std::make_exception_ptr(
        InputError("rank " + std::to_string(r) +
                   " is out of step with rank 0: all ranks need the same input, and the same build "
                   "on the same instruction set"));
  }
  return nullptr;
}

}  // namespace

std::vector<std::string> Team::meet(const std::string& letter) {
  std::vector<std::string> letters = gather(letter);
  known_to_all_ = trouble_in(letters);
  if (known_to_all_) std::rethrow_exception(known_to_all_);
  return letters;
}

std::vector<std::string> Team::share(std::uint32_t topic, std::string_view message) {
  std::vector<std::string> letters = meet(letter_of({Letter::message, topic}, message));
  for (std::string& letter : letters) letter.erase(0, sizeof(Heading));
  return letters;
}

void Team::together(const std::function<void()>& work) {
  std::string last = letter_of({Letter::farewell, 0});
  try {
    work();
  } catch (...) {
    if (std::current_exception() == known_to_all_) throw;
    last = letter_of_current_exception();
  }
  meet(last);
}

}  // namespace lindley
