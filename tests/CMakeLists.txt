enable_language(C)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS unit_test_framework)

if(LINDLEY_BUILD_APPS)
  find_package(nlohmann_json CONFIG REQUIRED)
  set(json HEADERS <nlohmann/json.hpp> NEEDS nlohmann_json::nlohmann_json)
endif()
# Tests spend their time in the libraries, and their assertions are slow to optimise.
lindley_add_code_kind(test OPTIONS $<$<CONFIG:Release>:-O0>
  HEADERS <filesystem> <fstream> <random> <thread> <boost/test/unit_test.hpp>
  NEEDS Boost::unit_test_framework ${json})

add_library(lindley_test_main OBJECT support/main.cpp)
target_link_libraries(lindley_test_main PUBLIC Boost::unit_test_framework)
target_include_directories(lindley_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# One program for the given files. Each file NAME_test.cpp holds the suite NAME_test, which CTest
# runs as a test of its own. Only the HOT files are optimised: those whose own code runs for long.
function(lindley_add_tests program)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;HOT;LIBRARIES")
  add_executable(${program} ${arg_SOURCES})
  target_link_libraries(${program} PRIVATE lindley_test_main ${arg_LIBRARIES})
  lindley_compile_as(test ${program})
  set_target_properties(${program} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(arg_HOT)
    add_library(${program}_hot OBJECT ${arg_HOT})
    target_link_libraries(${program}_hot PRIVATE lindley_test_main ${arg_LIBRARIES})
    target_include_directories(${program}_hot PRIVATE .)
    target_compile_options(${program}_hot PRIVATE $<$<CONFIG:Release>:-O1>)
    target_link_libraries(${program} PRIVATE ${program}_hot)
  endif()
  list(APPEND arg_SOURCES ${arg_HOT})
  list(FILTER arg_SOURCES INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(GET source STEM suite)
    add_test(NAME ${program}.${suite} COMMAND ${program} --run_test=${suite})
  endforeach()
endfunction()

# Open MPI may run more ranks than cores, as root too, and on this machine alone. A hang is a failure.
# It never frees all its memory.
function(lindley_test_uses_mpi test)
  set(environment OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_mpi_yield_when_idle=1
      OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
      ASAN_OPTIONS=detect_leaks=0)
  set_tests_properties(${test} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600 RUN_SERIAL ON)
endfunction()

# lindley_add_area(NAME folder... [NEEDS target...])
#
# Adds folders of tests that `scripts/test NAME` runs alone: they get the label NAME, and the target
# NAME_tests builds them, with whatever else they run or install.
function(lindley_add_area name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" NEEDS)
  if(NOT TARGET ${name}_tests)
    add_custom_target(${name}_tests)
  endif()
  foreach(folder IN LISTS arg_UNPARSED_ARGUMENTS)
    add_subdirectory(${folder})
    set_property(DIRECTORY ${folder} PROPERTY LABELS ${name})
    get_property(targets DIRECTORY ${folder} PROPERTY BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets arg_NEEDS)
      get_target_property(excluded ${target} EXCLUDE_FROM_ALL)
      if(NOT excluded)
        add_dependencies(${name}_tests ${target})
      endif()
    endforeach()
  endforeach()
endfunction()

lindley_add_area(engine lib shared_library)
if(LINDLEY_MPI)
  lindley_add_area(engine mpi)
else()
  message(WARNING "This build has no MPI, so its tests are left out; see LINDLEY_MPI")
endif()

set(installed lindley)
if(LINDLEY_BUILD_PERF)
  set(benchmarks lindley-perf)
  lindley_add_area(perf perf)
endif()
if(LINDLEY_BUILD_APPS)
  list(APPEND installed lindley_program)
  # For the tests that run the program.
  add_library(lindley_test_program STATIC support/process.cpp)
  target_include_directories(lindley_test_program PUBLIC .)
  target_compile_definitions(lindley_test_program PUBLIC
    LINDLEY_PROGRAM="$<TARGET_FILE:lindley_program>" LINDLEY_MPIEXEC="${MPIEXEC_EXECUTABLE}"
    LINDLEY_SOURCES="${PROJECT_SOURCE_DIR}" LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
  add_dependencies(lindley_test_program lindley_program)
  target_link_libraries(lindley_test_program PRIVATE Boost::unit_test_framework)
  lindley_compile_as(test lindley_test_program)

  lindley_add_area(study study fuzz)
  lindley_add_area(program apps)
  lindley_add_area(paper apps/paper NEEDS lindley-paper)
  lindley_add_area(docs docs NEEDS ${installed} ${benchmarks})
endif()

lindley_add_area(package configure)
# A library with sanitizers cannot be loaded by the ordinary programs that these tests build.
if(LINDLEY_INSTALL AND NOT LINDLEY_SANITIZE)
  lindley_add_area(package package NEEDS ${installed})
endif()
