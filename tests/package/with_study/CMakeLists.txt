cmake_minimum_required(VERSION 3.22)
project(with_study LANGUAGES CXX)

set(LINDLEY_BUILD_STUDY ON)
add_subdirectory(${LINDLEY_SOURCE} lindley)
add_executable(warfarin ${LINDLEY_SOURCE}/apps/examples/warfarin/warfarin.cpp)
target_link_libraries(warfarin PRIVATE lindley::study)
