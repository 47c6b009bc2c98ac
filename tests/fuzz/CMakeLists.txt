find_package(nlohmann_json CONFIG REQUIRED)

# Only Clang can link the target. The lint compiles it, which keeps it from going stale.
add_library(study_fuzzer_target OBJECT EXCLUDE_FROM_ALL study_fuzzer.cpp)
target_link_libraries(study_fuzzer_target PUBLIC lindley_study_objects nlohmann_json::nlohmann_json)
target_compile_definitions(study_fuzzer_target PRIVATE
  LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
lindley_compile_as(cold study_fuzzer_target)

if(LINDLEY_FUZZ)
  add_executable(study_fuzzer)
  target_link_libraries(study_fuzzer PRIVATE study_fuzzer_target lindley_study_objects)
  target_link_options(study_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
