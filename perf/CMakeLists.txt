find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)

# All that is done with figures once they are measured. The tests need no more.
add_library(lindley_perf_results STATIC
  results/comparison.cpp results/json.cpp results/run.cpp results/svg.cpp results/targets.cpp
  results/task_graph.cpp results/text.cpp)
target_include_directories(lindley_perf_results PUBLIC .)
target_link_libraries(lindley_perf_results
  PUBLIC lindley::lindley fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE lindley_plot)

add_executable(lindley-perf main.cpp
  benchmarks/cost.cpp benchmarks/coverage.cpp benchmarks/efficiency.cpp benchmarks/growth.cpp
  benchmarks/peers.cpp benchmarks/projection.cpp benchmarks/scaling.cpp benchmarks/search.cpp
  benchmarks/shares.cpp
  probes/profiler.cpp probes/system.cpp probes/tracer.cpp
  subjects/job.cpp subjects/references.cpp subjects/studies.cpp)
target_link_libraries(lindley-perf
  PRIVATE lindley_perf_results lindley_host lindley_study_objects CLI11::CLI11 TBB::tbb ${CMAKE_DL_LIBS})
target_compile_definitions(lindley-perf PRIVATE
  LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies"
  LINDLEY_PEERS="${CMAKE_CURRENT_SOURCE_DIR}/peers"
  LINDLEY_MPIEXEC="$<$<BOOL:${LINDLEY_MPI}>:${MPIEXEC_EXECUTABLE}>")
set_target_properties(lindley-perf PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# Only the library is timed, so the harness itself is built for a quick compile.
lindley_compile_as(cold lindley_perf_results lindley-perf)
