lindley_add_tests(perf_results SOURCES results_test.cpp LIBRARIES lindley_perf_results)
target_compile_options(perf_results PRIVATE $<$<CONFIG:Release>:-O0>)
target_compile_definitions(perf_results PRIVATE
  LINDLEY_BASELINE="${PROJECT_SOURCE_DIR}/perf/baselines/skylake-2-cores.json")
