cmake_minimum_required(VERSION 3.22)
project(components LANGUAGES CXX)

find_package(lindley REQUIRED)
if(TARGET lindley::mpi OR TARGET MPI::MPI_CXX)
  message(FATAL_ERROR "MPI was looked for before it was asked for")
endif()

set(COMPONENT mpi CACHE STRING "The component to ask for")
find_package(lindley REQUIRED COMPONENTS ${COMPONENT})
add_executable(versions versions.cpp)
target_link_libraries(versions PRIVATE lindley::mpi)
