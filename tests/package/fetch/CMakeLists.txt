cmake_minimum_required(VERSION 3.22)
project(fetch LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(lindley GIT_REPOSITORY ${URL} GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(lindley)

add_executable(decay ${lindley_SOURCE_DIR}/apps/examples/decay/decay.cpp)
target_link_libraries(decay PRIVATE lindley::lindley)
target_compile_options(decay PRIVATE -O3 -march=native)
