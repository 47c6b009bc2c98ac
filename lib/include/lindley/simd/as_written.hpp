// Packs are compiled with the user's flags. Fast-math lets a compiler regroup sums, and assume that
// no NaN or infinity occurs. That would undo the range reductions of exp and log, and the handling
// of special values. Here are the means that keep a pack's arithmetic as it is written. Without
// fast-math they add nothing to the code. Not part of the public interface.
#pragma once

static_assert(sizeof(0.1) == sizeof(double),
              "Lindley needs constants in double precision: add -fno-single-precision-constant");

// Clang has no macro for most parts of fast-math, but it can be told to drop them between these
// two. Before version 16, that is only so on x86.
#if defined(__clang__) && (defined(__x86_64__) || __clang_major__ >= 16)
#define LINDLEY_BEGIN_AS_WRITTEN _Pragma("float_control(precise, on, push)")
#define LINDLEY_END_AS_WRITTEN _Pragma("float_control(pop)")
#else
#define LINDLEY_BEGIN_AS_WRITTEN
#define LINDLEY_END_AS_WRITTEN
#endif

// GCC gives inlined code the flags of its caller, so it is shown one operation at a time instead.
#define LINDLEY_OPAQUE(vector) \
  (::lindley::flags_detail::fast_math ? ::lindley::flags_detail::opaque(vector) : (vector))

namespace lindley::flags_detail {

inline double unknown;  ///< to the compiler, which cannot tell that nothing writes it

/// Whether the compiler is known to use some part of fast-math.
constexpr bool uses_fast_math() {
#if defined(__clang__)
  return __FINITE_MATH_ONLY__ != 0;
#else
  // `#pragma GCC optimize` changes no macro, but inside a function it shows in what GCC takes for
  // a constant.
  constexpr bool folds =
      __builtin_constant_p(unknown - unknown) || __builtin_constant_p((unknown + 1) - unknown);
  return __GCC_IEC_559 == 0 || folds;
#endif
}
constexpr bool fast_math = uses_fast_math();

/// The same vector, about which the compiler then knows nothing. It takes no instruction.
template <class Vector>
[[gnu::always_inline]] inline Vector opaque(Vector vector) {
#if defined(__x86_64__)
  __asm__("" : "+v"(vector));
#elif defined(__aarch64__)
  __asm__("" : "+w"(vector));
#else
  __asm__("" : "+m"(vector));
#endif
  return vector;
}

}  // namespace lindley::flags_detail
