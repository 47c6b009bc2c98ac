find_package(nlohmann_json CONFIG REQUIRED)

# Any compiler builds the target, which keeps it from going stale. Only Clang can link it.
add_library(study_fuzzer_target OBJECT study_fuzzer.cpp)
target_link_libraries(study_fuzzer_target PUBLIC lindley_study_objects nlohmann_json::nlohmann_json)
target_compile_definitions(study_fuzzer_target PRIVATE
  LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
lindley_compile_as(cold study_fuzzer_target)

if(LINDLEY_FUZZ)
  add_executable(study_fuzzer)
  target_link_libraries(study_fuzzer PRIVATE study_fuzzer_target lindley_study_objects)
  target_link_options(study_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
