# What keeps a build short. Like the compiler's options, none of it reaches a user's targets.

if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(LINDLEY_CCACHE ccache DOC "The compiler cache, or OFF")
  if(LINDLEY_CCACHE)
    # Without these two, it caches nothing that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${LINDLEY_CCACHE})
  endif()
endif()

# Parsing the standard headers and the intrinsics takes longer than compiling most source files.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 14)
# GCC's garbage collector frees little, so it waits until a unit has taken a gigabyte.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=1000000>)

# lindley_add_code_kind(KIND [OPTIONS option...] [HEADERS <header>...] [NEEDS target...])
#
# Code of one kind is compiled with the same options, and so can share one precompiled header: the
# common standard headers, and HEADERS from the libraries NEEDS. Ours are left out, since a change to
# any of them would rebuild everything.
function(lindley_add_code_kind kind)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "OPTIONS;HEADERS;NEEDS")
  add_library(lindley_${kind}_code INTERFACE)
  target_compile_options(lindley_${kind}_code INTERFACE -fPIC ${arg_OPTIONS})
  # GCC falls back on the text where a target's flags do not suit the header. Clang would stop.
  if(NOT PROJECT_IS_TOP_LEVEL OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU
     OR CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_compile_options(lindley_${kind}_code INTERFACE -Wno-error=invalid-pch)

  set(headers lindley_${kind}_headers)
  file(CONFIGURE OUTPUT ${headers}.cpp CONTENT "")
  add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${headers}.cpp)
  target_link_libraries(${headers} PRIVATE lindley_${kind}_code ${arg_NEEDS})
  target_precompile_headers(${headers} PRIVATE
    <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <functional> <memory> <numbers>
    <numeric> <optional> <span> <sstream> <string> <variant> <vector> ${arg_HEADERS})
endfunction()

# lindley_compile_as(KIND target...)
function(lindley_compile_as kind)
  set(headers lindley_${kind}_headers)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE
      $<TARGET_PROPERTY:lindley_${kind}_code,INTERFACE_COMPILE_OPTIONS>)
    if(TARGET ${headers})
      target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:${headers},COMPILE_DEFINITIONS>)
      target_precompile_headers(${target} REUSE_FROM ${headers})
    endif()
  endforeach()
endfunction()

# Hot code runs for every sample, and is fully optimised.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(intrinsics <immintrin.h>)
endif()
lindley_add_code_kind(hot OPTIONS -fno-semantic-interposition HEADERS <deque> <fstream> ${intrinsics})

# Cold code reads, writes and asks the questions. Its libraries are slow to optimise.
if(LINDLEY_BUILD_APPS OR LINDLEY_BUILD_STUDY)
  find_package(fmt CONFIG REQUIRED)
  lindley_add_code_kind(cold OPTIONS $<$<CONFIG:Release>:-Og>
    HEADERS <filesystem> <fstream> <map> <random> <set> <fmt/format.h> NEEDS fmt::fmt)
endif()
