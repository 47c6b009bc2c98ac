cmake_minimum_required(VERSION 3.22)
project(cooling LANGUAGES Fortran)

find_package(lindley REQUIRED COMPONENTS fortran)
add_executable(cooling cooling.f90)
target_link_libraries(cooling PRIVATE lindley::fortran)
