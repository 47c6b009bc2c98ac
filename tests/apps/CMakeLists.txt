find_package(nlohmann_json CONFIG REQUIRED)

lindley_add_tests(app
  SOURCES equations/equations_test.cpp pk/model_test.cpp schedule/schedules_test.cpp
          study/read_test.cpp cli/answers_test.cpp cli/program_test.cpp cli/process.cpp
  LIBRARIES lindley_app nlohmann_json::nlohmann_json)
target_compile_definitions(app PRIVATE LINDLEY_PROGRAM="$<TARGET_FILE:lindley_program>")
target_compile_options(app PRIVATE $<$<CONFIG:Release>:-Og>)  # the hot code is all in libraries
add_dependencies(app lindley_program)

add_subdirectory(plot)
add_subdirectory(paper)
