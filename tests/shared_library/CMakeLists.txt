# These tests go through the shared library, and so see only what it exports.
find_package(TBB REQUIRED)

lindley_add_tests(interface
  SOURCES black_box_test.cpp c_test.cpp c_models.c ../lib/support/truth.cpp
  LIBRARIES lindley::lindley TBB::tbb)
target_include_directories(interface PRIVATE ../lib)
target_compile_options(interface PRIVATE $<$<CONFIG:Release>:-Og>)
