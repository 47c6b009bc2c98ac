// A model in C, which can be told to break.
#pragma once

#include "lindley/lindley.h"

#ifdef __cplusplus
extern "C" {
#endif

enum Fault { no_fault, returns_status, gives_nan, skips_an_output, has_a_wrong_slope };

/// Two observations of a + b x^2, with all derivatives. `fault` points to a Fault, which shows
/// itself where a is above 1.
int parabola(const LindleyBatch* batch, void* fault);

#ifdef __cplusplus
}
#endif
