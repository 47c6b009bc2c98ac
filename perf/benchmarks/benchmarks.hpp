// Each benchmark prints one table. Times drift between runs, so the figures to quote are ratios
// within one table.
#pragma once

#include <string>

namespace lindley::perf {

/// `yardstick` is the path of a program that prints {"ns_per_outer": ...}, or empty.
void throughput(const std::string& yardstick);
void threads();
void growth();
void equations();
void memory();

void efficiency();
void coverage();

void search();
void studies();

}  // namespace lindley::perf
