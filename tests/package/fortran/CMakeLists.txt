cmake_minimum_required(VERSION 3.22)
project(module_test LANGUAGES Fortran)

find_package(lindley REQUIRED COMPONENTS fortran)
add_executable(module_test module_test.f90)
target_link_libraries(module_test PRIVATE lindley::fortran)
