find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)

add_library(lindley_test_case OBJECT test_case.cpp)
target_include_directories(lindley_test_case PRIVATE ..)
target_link_libraries(lindley_test_case PRIVATE lindley::lindley)
lindley_compile_as(hot lindley_test_case)

add_library(lindley_paper STATIC
  comparison.cpp experiments.cpp figures.cpp findings.cpp pk_case.cpp runs.cpp statistics.cpp)
target_include_directories(lindley_paper PUBLIC ..)
target_link_libraries(lindley_paper
  PUBLIC lindley::lindley lindley_plot
  PRIVATE lindley::study lindley_test_case fmt::fmt TBB::tbb)

add_executable(lindley-paper main.cpp)
target_link_libraries(lindley-paper PRIVATE lindley_paper CLI11::CLI11 fmt::fmt)
lindley_compile_as(cold lindley_paper lindley-paper)
