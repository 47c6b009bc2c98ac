#include <iostream>

#include <lindley/study.hpp>

int main() {
  using namespace lindley::study;
  const Study warfarin({.model = {.compartments = 1, .absorption = "first-order"},
                        .parameters = {{.name = "CL", .median = 0.15, .omega2 = 0.07},
                                       {.name = "V", .median = 8, .omega2 = 0.02},
                                       {.name = "ka", .median = 1, .omega2 = 0.6}},
                        .dose = {{.amt = 70}},
                        .error = {.proportional_sd = 0.1, .additive_sd = 0.5},
                        .design = {.window = {0, 120}, .times = {1, 6, 31, 120}}});
  std::cout << optimize(warfarin).summary();
}
