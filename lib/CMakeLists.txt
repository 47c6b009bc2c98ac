find_package(TBB REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 CONFIG REQUIRED)
find_path(PCG_INCLUDE_DIR pcg_random.hpp REQUIRED)

add_library(lindley)
include(src/sources.cmake)
target_sources(lindley PRIVATE ${engine_sources} src/support/version.cpp)
set_source_files_properties(src/support/version.cpp PROPERTIES
  COMPILE_DEFINITIONS LINDLEY_VERSION="${PROJECT_VERSION}")
add_library(lindley::lindley ALIAS lindley)
target_compile_features(lindley PUBLIC cxx_std_20)
target_include_directories(lindley PUBLIC include PRIVATE src)
target_include_directories(lindley SYSTEM PRIVATE ${PCG_INCLUDE_DIR})
target_link_libraries(lindley PRIVATE TBB::tbb Eigen3::Eigen Boost::headers)

# Eigen's allocator depends on -march. Under a name of its own, the linker cannot merge the
# library's copy with that of a program built with other flags. Its work here is done once.
set_source_files_properties(src/model/dense.cpp PROPERTIES
  COMPILE_DEFINITIONS "Eigen=lindley_eigen;EIGEN_DONT_VECTORIZE")
