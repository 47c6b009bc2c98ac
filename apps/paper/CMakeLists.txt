find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)

add_library(lindley_paper STATIC
  comparison.cpp experiments.cpp figures.cpp findings.cpp pk_case.cpp runs.cpp statistics.cpp
  test_case.cpp)
target_include_directories(lindley_paper PUBLIC ..)
target_link_libraries(lindley_paper
  PUBLIC lindley::lindley lindley_plot
  PRIVATE lindley::study fmt::fmt TBB::tbb)

add_executable(lindley-paper main.cpp)
target_link_libraries(lindley-paper PRIVATE lindley_paper CLI11::CLI11 fmt::fmt)

# Only the test case's model is hot, and the rest compiles much sooner unoptimised.
target_compile_options(lindley_paper PRIVATE $<$<CONFIG:Release>:-O0>)
target_compile_options(lindley-paper PRIVATE $<$<CONFIG:Release>:-O0>)
set_source_files_properties(test_case.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
