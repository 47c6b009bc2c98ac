// From the text of one expression to its terms in postfix order. Names stay unresolved.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "equations/graph.hpp"

namespace lindley::equations {

struct Term {
  enum class Kind { number, name, operation, division };

  Kind kind = Kind::number;
  double number = 0;
  std::string name{};
  Op op = Op::constant;
  std::size_t position = 0;  ///< of a name, in bytes from 0
};

class SyntaxError : public std::runtime_error {
 public:
  SyntaxError(const std::string& message, std::size_t where)
      : std::runtime_error(message), position(where) {}
  std::size_t position;
};

/// Throws SyntaxError.
std::vector<Term> parse(std::string_view text);

/// Whether the text may name a parameter, a state or a definition.
bool is_name(std::string_view text);

}  // namespace lindley::equations
