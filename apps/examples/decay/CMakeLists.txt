cmake_minimum_required(VERSION 3.22)
project(decay LANGUAGES CXX)

find_package(lindley REQUIRED)
add_executable(decay decay.cpp)
target_link_libraries(decay PRIVATE lindley::lindley)
