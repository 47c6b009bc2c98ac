find_package(TBB REQUIRED)
# Asked for a version or a range of them, Eigen 3.4.0 and Eigen 5 never both answer.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "The Eigen in ${Eigen3_DIR} is ${Eigen3_VERSION}; Lindley needs 3.4 or later")
endif()
find_package(Boost 1.74 CONFIG REQUIRED)
find_path(PCG_INCLUDE_DIR pcg_random.hpp REQUIRED)

# What the library's own sources need. A user needs none of it but the public headers.
add_library(lindley_needs INTERFACE)
target_include_directories(lindley_needs INTERFACE include src)
target_include_directories(lindley_needs SYSTEM INTERFACE ${PCG_INCLUDE_DIR})
target_link_libraries(lindley_needs INTERFACE TBB::tbb Eigen3::Eigen Boost::headers)

# Before 1.0, each minor version may break the binary interface.
if(PROJECT_VERSION_MAJOR EQUAL 0)
  set(abi_version 0.${PROJECT_VERSION_MINOR})
else()
  set(abi_version ${PROJECT_VERSION_MAJOR})
endif()

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS src/*.cpp)
lindley_add_hot_library(lindley
  SOURCES ${engine_sources}
  NEEDS lindley_needs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}
  PROPERTIES CXX_VISIBILITY_PRESET hidden VERSION ${PROJECT_VERSION} SOVERSION ${abi_version})
add_library(lindley::lindley ALIAS lindley)
# A project in C alone may have no C++ compiler to ask about its features.
target_compile_features(lindley INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
target_include_directories(lindley INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

set_source_files_properties(src/support/version.cpp PROPERTIES
  COMPILE_DEFINITIONS LINDLEY_VERSION="${PROJECT_VERSION}")
# Eigen's allocator depends on -march. Under a name of its own, the linker cannot merge the
# library's copy with that of a program built with other flags. Its work here is done once.
set_source_files_properties(src/model/dense.cpp PROPERTIES
  COMPILE_DEFINITIONS "Eigen=lindley_eigen;EIGEN_DONT_VECTORIZE")

include(../cmake/lindley-components.cmake)
include(../cmake/OptionalMpi.cmake)
if(LINDLEY_MPI)
  lindley_add_mpi_component()
endif()
if(CMAKE_Fortran_COMPILER_LOADED)
  lindley_add_fortran_component(${CMAKE_CURRENT_SOURCE_DIR}/include/lindley/lindley.f90)
endif()
