// Which library is loaded. A package holds one for each instruction set, and the dynamic loader
// picks the best that the processor can run.
#pragma once

#include <string_view>

#include "lindley/export.h"

namespace lindley {

/// Such as "1.2.0".
LINDLEY_API std::string_view version();

/// The vector instructions that the library uses: "avx512", "avx2" or "baseline". Results differ
/// between them in their last bits.
LINDLEY_API std::string_view instruction_set();

}  // namespace lindley
