#pragma once

namespace lindley {

struct Interval {
  double lower = 0;
  double upper = 0;
};

}  // namespace lindley
