# How the project's own targets are compiled. None of it reaches a user's targets.

if(NOT CMAKE_CROSSCOMPILING)
  set(LINDLEY_ARCH native CACHE STRING "The -march to tune for; empty for the compiler's default")
endif()
option(LINDLEY_WERROR "Treat warnings as errors" OFF)
option(LINDLEY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LINDLEY_FUZZ "Instrument for libFuzzer, which needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
# The build type of an enclosing project is not ours to set, but where it has none we optimise.
add_compile_options("$<$<CONFIG:>:-O3;-DNDEBUG>")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Never fast-math: the checks for NaN must work. These come after CXXFLAGS and the options of an
# enclosing project, and so undo theirs. On a link line, those would add code that makes the whole
# process flush subnormal numbers to zero. Only a later -O cancels -Ofast there.
add_compile_options(-ffp-contract=off -fno-fast-math  # without the first, Clang warns
                    $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-allow-store-data-races>)
add_link_options(-O3 -fno-fast-math -fno-unsafe-math-optimizations)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=fast -fno-math-errno)
if(LINDLEY_ARCH)
  add_compile_options(-march=${LINDLEY_ARCH})
endif()
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mprefer-vector-width=512 LINDLEY_HAS_VECTOR_WIDTH)
if(LINDLEY_HAS_VECTOR_WIDTH)
  add_compile_options(-mprefer-vector-width=512)  # the packs use the wide registers anyway
endif()
if(LINDLEY_WERROR)
  add_compile_options(-Werror)
endif()
if(LINDLEY_SANITIZE)
  # The checks that are left out take the address of every pack, which keeps it out of the registers
  # and makes the tests over 25 times slower. A null or misaligned pack faults without them.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                      -fno-sanitize-address-use-after-scope
                      -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr)
  add_link_options(-fsanitize=address,undefined)
endif()
if(LINDLEY_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
