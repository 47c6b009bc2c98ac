#include "model/guard.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "lindley/error.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

std::string describe_current_exception() {
  try {
    throw;
  } catch (const ModelError& error) {
    return error.what();
  } catch (const std::exception& error) {
    return std::string("the model threw \"") + error.what() + "\"";
  } catch (...) {
    return "the model threw an exception";
  }
}

}  // namespace

void Guard::require_finite(std::string_view name, ConstRows outputs,
                           std::size_t rows_per_entry) const {
  if (all_finite(outputs, lanes_)) return;
  for (std::size_t row = 0; row < outputs.size(); ++row) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      if (std::isfinite(outputs[row][lane])) continue;
      fail_on_output(element(name, row / rows_per_entry), outputs[row][lane], lane);
    }
  }
}

void Guard::require_log_density(std::string_view name, const Row& output) const {
  for (const At at : packs(lanes_)) {
    if (all(output[at] < infinity)) continue;
    std::size_t lane = at.first_lane;
    while (output[lane] < infinity) ++lane;
    fail_on_output(std::string(name), output[lane], lane);
  }
}

void Guard::fail_on_output(const std::string& name, double output, std::size_t lane) const {
  if (std::bit_cast<std::uint64_t>(output) == std::bit_cast<std::uint64_t>(unwritten)) {
    fail("the model never wrote " + name, lane);
  }
  fail(name + " is " + (std::isnan(output) ? "NaN" : text(output)), lane);
}

void Guard::fail(const std::string& what, std::size_t lane) const {
  std::vector<double> values(prior_.size());
  read_lane(parameters_, lane, values);
  std::string message = what + " at ";
  for (std::size_t i = 0; i < values.size(); ++i) {
    message += (i == 0 ? "" : ", ") + prior_.parameters()[i].name + " = " + text(values[i], 10);
  }
  throw ModelError(message, std::move(values));
}

// An exception does not say which lane it came from, so try each lane's parameters alone.
void Guard::fail_on_exception(const std::function<void(ConstRows)>& evaluate) const {
  const std::string first = describe_current_exception();
  RowBuffer alone(parameters_.size());
  for (std::size_t lane = 0; lane < lanes_; ++lane) {
    for (std::size_t i = 0; i < alone.size(); ++i) alone[i].lanes.fill(parameters_[i][lane]);
    try {
      evaluate(alone);
    } catch (const Interrupted&) {
      throw;
    } catch (...) {
      fail(describe_current_exception(), lane);
    }
  }
  fail(first + " (for no sample alone) in a batch that began", 0);
}

}  // namespace lindley::detail
