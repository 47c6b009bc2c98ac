cmake_minimum_required(VERSION 3.22)
project(heat LANGUAGES CXX)

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(lindley REQUIRED)
add_executable(heat heat.cpp)
target_link_libraries(heat PRIVATE Eigen3::Eigen lindley::lindley)
