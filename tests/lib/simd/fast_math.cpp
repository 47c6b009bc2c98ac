// Packs and duals under a user's flags, with which tests/package/check builds this. It
// does without Boost to compile quickly. The truth is the C library, called where the compiler
// cannot see it, and numbers are compared by their bits, since the flags apply to the checks too.
#include <bit>
#include <cstdint>
#include <cstdio>
#include <initializer_list>

#include "lindley/simd/dual.hpp"

namespace {

using namespace lindley;

constexpr std::int64_t infinity_bits = 0x7ff0'0000'0000'0000;
constexpr std::int64_t magnitude_bits = 0x7fff'ffff'ffff'ffff;

int failures = 0;

template <class T>
T hidden(T value) {
  const volatile T copy = value;
  return copy;
}

const double infinity = std::bit_cast<double>(hidden(infinity_bits));
const double not_a_number = std::bit_cast<double>(hidden(magnitude_bits));

std::int64_t bits(double x) { return hidden(std::bit_cast<std::int64_t>(x)); }

/// The place of a double among all of them. Both zeros have one place, and so have all NaNs.
std::int64_t rank(double x) {
  const std::int64_t magnitude = bits(x) & magnitude_bits;
  if (magnitude > infinity_bits) return infinity_bits + 1000;
  if (magnitude == infinity_bits) return (bits(x) < 0 ? -1 : 1) * (infinity_bits + 500);
  return bits(x) < 0 ? -magnitude : magnitude;
}

[[gnu::noinline]] void check(const char* what, const Pack& actual, double expected, int ulp = 0) {
  for (const double lane : {actual[0], actual[Pack::width - 1]}) {
    if (rank(lane) >= rank(expected) - ulp && rank(lane) <= rank(expected) + ulp) continue;
    std::printf("%s is %.17g, not %.17g\n", what, lane, expected);
    ++failures;
  }
}

[[gnu::noinline]] void check_function(const char* name, Pack (*function)(Pack),
                                      double (*truth)(double)) {
  for (const double x :
       {-infinity, -800.0, -700.3, -20.7, -1.0,  -0.3, -1e-9, -1e-18, 0.0,      1e-300,
        1e-9,      0.3,    0.7,    1.0,   1.001, 2.9,  709.7, 1e300,  infinity, not_a_number}) {
    check(name, function(x), hidden(truth)(x), 6);
  }
}

#define CHECK_FUNCTION(name) \
  check_function(            \
      #name, [](Pack x) { return name(x); }, std::name)
#define CHECK(formula, ...) check(#formula, formula, __VA_ARGS__)

void functions_follow_the_c_library() {
  CHECK_FUNCTION(abs);
  CHECK_FUNCTION(cos);
  CHECK_FUNCTION(exp);
  CHECK_FUNCTION(expm1);
  CHECK_FUNCTION(log);
  CHECK_FUNCTION(log1p);
  CHECK_FUNCTION(sin);
  CHECK_FUNCTION(sqrt);
  CHECK_FUNCTION(tanh);
  double (*const power)(double, double) = std::pow;
  for (const double base : {-2.0, 0.0, 0.3, 7.0, infinity, not_a_number}) {
    for (const double exponent : {-1.0, 0.0, 0.5, 3.0}) {
      CHECK(pow(Pack(base), Pack(exponent)), hidden(power)(base, exponent), 16);
    }
  }
  CHECK(exp(Pack(-0.3)), 0.74081822068171788, 2);
  CHECK(normal_cdf(Pack(-1)), 0.15865525393145705, 6);
  CHECK(normal_pdf(Pack(1)), 0.24197072451914337, 6);
  CHECK(reciprocal(Pack(hidden(3.0))), 1.0 / 3, 1);
}

void arithmetic_is_as_written() {
  const Pack tiny = hidden(1e-200);
  const Pack huge = hidden(1e200);
  CHECK((tiny + 1) - 1, 0);
  CHECK(huge * tiny * huge * tiny, 1, 2);
  CHECK(Pack(hidden(49.0)) / 49, 1);
  CHECK(1 / -(tiny - tiny), -infinity);
}

void a_nan_is_not_lost() {
  const Pack x = not_a_number;
  const Pack one = hidden(1.0);
  CHECK(0 * x, not_a_number);
  CHECK(x - x, not_a_number);
  CHECK(x + -x, not_a_number);
  CHECK(sqrt(-one) * sqrt(-one), not_a_number);
  CHECK(min(x, one), not_a_number);
  CHECK(max(x, one), not_a_number);
  CHECK(min(x, 2), not_a_number);
  CHECK(max(x, 2), not_a_number);
  CHECK(min(one, x), 1);
  CHECK(max(one, x), 1);
  CHECK(select(x != x, 1, Pack(0)), 1);
  CHECK(select(x == x || x < one || x <= one || x > one || x >= one, 1, Pack(0)), 0);
  CHECK(select(!(x < one) && !(x >= one), 1, Pack(0)), 1);
  CHECK(bits(Pack(unwritten)[0]) == 0x7ff8'0000'0bad'f00d, 1);
  CHECK(Pack(unwritten) + one, not_a_number);
}

void powers_of_zero_have_finite_derivatives() {
  using Curved = Dual<1, 2>;
  Curved half = hidden(0.5);
  half.derivatives[0] = 1;
  const Curved zero = hidden(0.0);
  for (const Curved& result : {sqrt(zero), sqrt(Curved(0)), pow(zero, half)}) {
    CHECK(result.value, 0);
    for (const Pack& derivative : result.derivatives) CHECK(derivative, 0);
  }
  CHECK(sqrt(half - 0.5).derivatives[0], infinity);
}

}  // namespace

int main() {
  functions_follow_the_c_library();
  arithmetic_is_as_written();
  a_nan_is_not_lost();
  powers_of_zero_have_finite_derivatives();
  return failures == 0 ? 0 : 1;
}
