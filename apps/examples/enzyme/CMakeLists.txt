cmake_minimum_required(VERSION 3.22)
project(enzyme LANGUAGES C)

find_package(lindley REQUIRED)
add_executable(enzyme enzyme.c)
target_link_libraries(enzyme PRIVATE lindley::lindley)
