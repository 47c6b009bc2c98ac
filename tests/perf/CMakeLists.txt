lindley_add_tests(perf_results SOURCES results_test.cpp LIBRARIES lindley_perf_results)
target_compile_definitions(perf_results PRIVATE
  LINDLEY_STORED_RUN="${PROJECT_SOURCE_DIR}/tests/stored/0.1/perf-run.json")
