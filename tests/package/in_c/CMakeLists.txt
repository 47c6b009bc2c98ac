cmake_minimum_required(VERSION 3.22)
project(in_c LANGUAGES C)

add_subdirectory(${LINDLEY_SOURCE} lindley)
add_executable(enzyme ${LINDLEY_SOURCE}/apps/examples/enzyme/enzyme.c)
target_link_libraries(enzyme PRIVATE lindley::lindley)
