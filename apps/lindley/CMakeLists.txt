find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)

# Everything but main, which the tests and the benchmarks use too.
add_library(lindley_app STATIC
  cli/commands.cpp cli/delivery.cpp cli/init.cpp cli/input.cpp cli/launch.cpp cli/monitor.cpp
  cli/ranks.cpp cli/record.cpp cli/repeat.cpp cli/request.cpp
  files/atomic_file.cpp files/checkpoint_file.cpp files/file_lock.cpp files/link_target.cpp
  files/report_folder.cpp)
target_include_directories(lindley_app PUBLIC .)
target_link_libraries(lindley_app
  PUBLIC lindley_study
  PRIVATE Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(lindley_app
  PRIVATE LINDLEY_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(LINDLEY_MPI)
  target_link_libraries(lindley_app PRIVATE lindley::mpi)
  set_source_files_properties(cli/ranks.cpp PROPERTIES COMPILE_DEFINITIONS LINDLEY_HAS_MPI)
endif()
set_target_properties(lindley_app PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
# None of this code is hot, and its libraries are slow to optimise.
target_compile_options(lindley_app PRIVATE $<$<CONFIG:Release>:-Og>)

add_executable(lindley_program main.cpp)
target_link_libraries(lindley_program PRIVATE lindley_app)
set_target_properties(lindley_program PROPERTIES OUTPUT_NAME lindley)
