cmake_minimum_required(VERSION 3.22)
project(lindley VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Finds the experiment that teaches the most")

option(LINDLEY_BUILD_APPS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(LINDLEY_BUILD_TESTS "Build the tests" OFF)
option(LINDLEY_BUILD_PERF "Build the benchmarks" OFF)

include(cmake/CompilerOptions.cmake)

add_subdirectory(lib)
if(LINDLEY_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(LINDLEY_BUILD_PERF)
  add_subdirectory(perf)
endif()
if(LINDLEY_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
