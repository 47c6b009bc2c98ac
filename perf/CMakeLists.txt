find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)

add_executable(lindley-perf accuracy.cpp main.cpp search.cpp speed.cpp subject.cpp)
target_link_libraries(lindley-perf PRIVATE lindley_app CLI11::CLI11 fmt::fmt TBB::tbb)
# Only the library is timed, so the harness itself is built for a quick compile.
target_compile_options(lindley-perf PRIVATE $<$<CONFIG:Release>:-Og>)
