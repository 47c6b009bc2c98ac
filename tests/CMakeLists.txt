enable_language(C)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS unit_test_framework)

add_library(lindley_test_main OBJECT support/main.cpp)
target_link_libraries(lindley_test_main PUBLIC Boost::unit_test_framework)
target_include_directories(lindley_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# One program for the given files. Each file NAME_test.cpp holds the suite NAME_test, which CTest
# runs as a test of its own.
function(lindley_add_tests program)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${program} ${arg_SOURCES})
  target_link_libraries(${program} PRIVATE lindley_test_main ${arg_LIBRARIES})
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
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

add_subdirectory(configure)
add_subdirectory(lib)
if(LINDLEY_MPI)
  add_subdirectory(mpi)
else()
  message(WARNING "This build has no MPI, so its tests are left out; see LINDLEY_MPI")
endif()
add_subdirectory(shared_library)
# A library with sanitizers cannot be loaded by the ordinary programs that these tests build.
if(LINDLEY_INSTALL AND NOT LINDLEY_SANITIZE)
  add_subdirectory(package)
endif()
if(LINDLEY_BUILD_APPS)
  # For the tests that run the program.
  add_library(lindley_test_program STATIC support/process.cpp)
  target_include_directories(lindley_test_program PUBLIC .)
  target_compile_definitions(lindley_test_program PUBLIC
    LINDLEY_PROGRAM="$<TARGET_FILE:lindley_program>" LINDLEY_MPIEXEC="${MPIEXEC_EXECUTABLE}"
    LINDLEY_SOURCES="${PROJECT_SOURCE_DIR}" LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
  add_dependencies(lindley_test_program lindley_program)

  add_subdirectory(study)
  add_subdirectory(apps)
  add_subdirectory(docs)
  add_subdirectory(fuzz)
endif()
if(LINDLEY_BUILD_PERF)
  add_subdirectory(perf)
endif()
