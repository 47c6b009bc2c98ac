#include "c_models.h"

#include <math.h>

int parabola(const LindleyBatch* batch, void* fault) {
  for (size_t lane = 0; lane < batch->lanes; ++lane) {
    const double a = batch->parameters[0][lane];
    const double b = batch->parameters[1][lane];
    const enum Fault shown = a > 1 ? *(const enum Fault*)fault : no_fault;
    if (shown == returns_status) return 7;

    for (size_t j = 0; j < (shown == skips_an_output ? 1 : 2); ++j) {
      const double x = batch->design[j];
      batch->mean[j][lane] = shown == gives_nan ? NAN : a + b * x * x;
      if (batch->slopes) batch->slopes[j][lane] = (shown == has_a_wrong_slope ? 1 : 2) * b * x;
      if (!batch->jacobian) continue;
      batch->jacobian[2 * j][lane] = 1;
      batch->jacobian[2 * j + 1][lane] = x * x;
    }
  }
  return 0;
}
