# These tests go through the shared library, and so see only what it exports.
find_package(TBB REQUIRED)

lindley_add_tests(interface
  SOURCES black_box_test.cpp c_test.cpp ../lib/support/truth.cpp
  HOT c_models.c
  LIBRARIES lindley::lindley TBB::tbb)
target_include_directories(interface PRIVATE ../lib)
