// The library needs IEEE arithmetic: its checks look for NaN, and a zero likelihood is an infinity.
#pragma once

#include <cfenv>

// CompilerOptions.cmake undoes these flags, unless they are put on Lindley's own targets.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__
#error "Lindley's own sources cannot be built with fast-math: end their flags with -fno-fast-math"
#endif

namespace lindley::detail {

/// Gives this thread the default floating-point modes while it lives, and then the caller's again.
/// A program linked with fast-math takes subnormal numbers for zero, and one built with gfortran's
/// -ffpe-trap dies on an infinity. `run_tasks` hands the modes on to its workers.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() {
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;
  ~DefaultFloatingPoint() { std::fesetenv(&callers_); }

 private:
  std::fenv_t callers_{};
};

}  // namespace lindley::detail
