find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)

# Ranks and safe files, which the benchmarks use too.
add_library(lindley_host STATIC
  cli/launch.cpp cli/ranks.cpp files/atomic_file.cpp files/file_lock.cpp files/link_target.cpp)
target_include_directories(lindley_host PUBLIC .)
target_link_libraries(lindley_host PUBLIC lindley::lindley)
if(LINDLEY_MPI)
  target_link_libraries(lindley_host PRIVATE lindley::mpi)
  target_compile_definitions(lindley_host PRIVATE LINDLEY_HAS_MPI)
endif()

# It sees only the public interface of the study library.
add_executable(lindley_program main.cpp
  cli/commands.cpp cli/delivery.cpp cli/init.cpp cli/monitor.cpp cli/request.cpp
  cli/checkpoint_file.cpp files/report_folder.cpp)
target_link_libraries(lindley_program PRIVATE lindley::study lindley_host CLI11::CLI11 fmt::fmt)
set_target_properties(lindley_program PROPERTIES OUTPUT_NAME lindley)

lindley_compile_as(cold lindley_host lindley_program)
