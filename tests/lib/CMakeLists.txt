lindley_add_tests(library
  SOURCES simd/math_test.cpp simd/dual_test.cpp
  LIBRARIES lindley::lindley)
target_include_directories(library PRIVATE ${PROJECT_SOURCE_DIR}/lib/src)
