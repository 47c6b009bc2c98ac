cmake_minimum_required(VERSION 3.22)
project(warfarin LANGUAGES CXX)

find_package(lindley REQUIRED COMPONENTS study)
add_executable(warfarin warfarin.cpp)
target_link_libraries(warfarin PRIVATE lindley::study)
