// Powers bind tighter than a sign and group from the right, as in print: -a^b^c is -(a^(b^c)).
#include "equations/parse.hpp"

#include <array>
#include <charconv>
#include <utility>

#include <tao/pegtl.hpp>

#include "text/spelling.hpp"

namespace lindley::equations {
namespace {

namespace peg = tao::pegtl;

constexpr std::size_t longest_expression = 10000;  ///< in bytes
constexpr std::size_t deepest_nesting = 100;

struct Function {
  std::string_view name;
  Op op;
};
constexpr std::array<Function, 10> functions{{{"exp", Op::exp},
                                              {"log", Op::log},
                                              {"sqrt", Op::sqrt},
                                              {"pow", Op::pow},
                                              {"abs", Op::abs},
                                              {"min", Op::min},
                                              {"max", Op::max},
                                              {"sin", Op::sin},
                                              {"cos", Op::cos},
                                              {"tanh", Op::tanh}}};

struct Parser {
  struct OpenCall {
    Function function;
    std::size_t position;
    std::size_t arguments = 0;
  };

  std::vector<Term> terms;
  std::vector<OpenCall> calls;
  std::size_t depth = 0;
};

// No rule is backed out of once it has acted: past its first token, it succeeds or throws.
namespace grammar {

enum class Wanted { operand, closing, end };
template <Wanted>
struct Missing : peg::success {};
template <class Rule, Wanted What>
struct Required : peg::sor<Rule, Missing<What>> {};

struct Blank : peg::star<peg::space> {};
template <class Rule>
struct Token : peg::seq<Rule, Blank> {};

struct Sum;
struct Signed;
struct Operand : Required<Signed, Wanted::operand> {};
struct Close : Required<Token<peg::one<')'>>, Wanted::closing> {};

struct Digits : peg::plus<peg::digit> {};
struct Mantissa : peg::sor<peg::seq<Digits, peg::opt<peg::one<'.'>, peg::opt<Digits>>>,
                           peg::seq<peg::one<'.'>, Digits>> {};
struct Number
    : peg::seq<Mantissa, peg::opt<peg::one<'e', 'E'>, peg::opt<peg::one<'+', '-'>>, Digits>> {};
struct Name : peg::identifier {};
struct FunctionName : peg::seq<peg::identifier, peg::at<Blank, peg::one<'('>>> {};
struct Argument : peg::seq<Sum> {};
struct Call : peg::seq<Token<FunctionName>, Token<peg::one<'('>>,
                       peg::list<Argument, Token<peg::one<','>>>, Close> {};
struct Atom
    : peg::sor<Token<Number>, Call, Token<Name>, peg::seq<Token<peg::one<'('>>, Sum, Close>> {};

template <class Symbol, class Right, Op Operation>
struct Applied : peg::seq<Token<Symbol>, Right> {};
struct Divided : peg::seq<Token<peg::one<'/'>>, Operand> {};
struct Raised : peg::opt<Applied<peg::sor<peg::one<'^'>, peg::two<'*'>>, Operand, Op::pow>> {};
struct Enter : peg::success {};
struct Signed
    : peg::seq<Enter, peg::sor<Applied<peg::one<'-'>, Operand, Op::negate>,
                               peg::seq<Token<peg::one<'+'>>, Operand>, peg::seq<Atom, Raised>>> {};
struct Product
    : peg::seq<Operand,
               peg::star<peg::sor<Applied<peg::one<'*'>, Operand, Op::multiply>, Divided>>> {};
struct Sum : peg::seq<Product, peg::star<peg::sor<Applied<peg::one<'+'>, Product, Op::add>,
                                                  Applied<peg::one<'-'>, Product, Op::subtract>>>> {
};
struct Whole : peg::seq<Blank, Sum, Required<peg::eof, Wanted::end>> {};

}  // namespace grammar

std::size_t position_of(const auto& match) { return match.iterator().byte; }

template <class Rule>
struct Action : peg::nothing<Rule> {};

template <grammar::Wanted What>
struct Action<grammar::Missing<What>> {
  static void apply(const auto& match, Parser& /*parser*/) {
    constexpr std::array wanted{"a number, a name or (", "an operator or )", "an operator"};
    const std::string expected = wanted.at(static_cast<std::size_t>(What));
    throw SyntaxError(match.input().empty() ? "it ends where " + expected + " should follow"
                                            : "expected " + expected,
                      position_of(match));
  }
};

template <>
struct Action<grammar::Enter> {
  static void apply(const auto& match, Parser& parser) {
    if (++parser.depth <= deepest_nesting) return;
    throw SyntaxError("it is nested more than " + std::to_string(deepest_nesting) + " deep",
                      position_of(match));
  }
};

template <>
struct Action<grammar::Signed> {
  static void apply0(Parser& parser) { --parser.depth; }
};

template <>
struct Action<grammar::Number> {
  static void apply(const auto& match, Parser& parser) {
    double value = 0;
    if (std::from_chars(match.begin(), match.end(), value).ec != std::errc()) {
      throw SyntaxError("the number is out of range", position_of(match));
    }
    parser.terms.push_back({.number = value});
  }
};

template <>
struct Action<grammar::Name> {
  static void apply(const auto& match, Parser& parser) {
    parser.terms.push_back(
        {.kind = Term::Kind::name, .name = match.string(), .position = position_of(match)});
  }
};

template <>
struct Action<grammar::FunctionName> {
  static void apply(const auto& match, Parser& parser) {
    std::vector<std::string_view> names;
    for (const Function& function : functions) {
      if (function.name == match.string_view())
        return parser.calls.push_back({function, position_of(match)});
      names.push_back(function.name);
    }
    throw SyntaxError("there is no function " + match.string() + "; " +
                          study_impl::suggestion(match.string_view(), names),
                      position_of(match));
  }
};

template <>
struct Action<grammar::Argument> {
  static void apply0(Parser& parser) { ++parser.calls.back().arguments; }
};

template <>
struct Action<grammar::Call> {
  static void apply0(Parser& parser) {
    const auto [function, position, arguments] = parser.calls.back();
    parser.calls.pop_back();
    if (const std::size_t wanted = operand_count(function.op); arguments != wanted) {
      throw SyntaxError(std::string(function.name) +
                            (wanted == 1 ? " takes one argument" : " takes two arguments"),
                        position);
    }
    parser.terms.push_back({.kind = Term::Kind::operation, .op = function.op});
  }
};

template <class Symbol, class Right, Op Operation>
struct Action<grammar::Applied<Symbol, Right, Operation>> {
  static void apply0(Parser& parser) {
    parser.terms.push_back({.kind = Term::Kind::operation, .op = Operation});
  }
};

template <>
struct Action<grammar::Divided> {
  static void apply0(Parser& parser) { parser.terms.push_back({.kind = Term::Kind::division}); }
};

}  // namespace

std::vector<Term> parse(std::string_view text) {
  if (text.size() > longest_expression) {
    throw SyntaxError("it is longer than " + std::to_string(longest_expression) + " characters", 0);
  }
  Parser parser;
  peg::parse<grammar::Whole, Action>(peg::memory_input<>(text, ""), parser);
  return std::move(parser.terms);
}

bool is_name(std::string_view text) {
  return peg::parse<peg::seq<peg::identifier, peg::eof>>(peg::memory_input<>(text, ""));
}

}  // namespace lindley::equations
