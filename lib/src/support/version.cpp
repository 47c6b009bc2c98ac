#include "lindley/version.hpp"

#include "lindley/simd/pack.hpp"

#define LINDLEY_QUOTED(name) #name
#define LINDLEY_EXPANDED(macro) LINDLEY_QUOTED(macro)

namespace lindley {

std::string_view version() { return LINDLEY_VERSION; }

std::string_view instruction_set() { return LINDLEY_EXPANDED(LINDLEY_ISA); }

}  // namespace lindley
