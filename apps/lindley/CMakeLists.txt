find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(pegtl 3 CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

# The PK models and the interpreter of equations are the program's only hot code.
add_library(lindley_models_needs INTERFACE)
target_include_directories(lindley_models_needs INTERFACE .)
target_link_libraries(lindley_models_needs INTERFACE lindley::lindley)
lindley_add_hot_library(lindley_models
  SOURCES equations/compile.cpp equations/graph.cpp equations/tape.cpp pk/model.cpp
  NEEDS lindley_models_needs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/lindley)
target_link_libraries(lindley_models INTERFACE lindley_models_needs)
set_source_files_properties(pk/model.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # the slowest

# Everything but main, so that tests and other programs can read studies too.
add_library(lindley_app STATIC
  answers/answers.cpp answers/sampling_windows.cpp answers/search.cpp answers/stretched_time.cpp
  cli/commands.cpp cli/monitor.cpp cli/request.cpp
  equations/parse.cpp equations/system.cpp
  output/atomic_file.cpp output/echo.cpp output/json.cpp output/summary.cpp output/tables.cpp
  schedule/schedules.cpp schedule/sequence.cpp schedule/time_set.cpp
  study/document.cpp study/entry.cpp study/problem.cpp study/read.cpp study/read_constraints.cpp
  study/read_design.cpp study/read_doses.cpp study/read_equations.cpp study/read_method.cpp
  study/read_parameters.cpp study/read_pk_model.cpp study/spelling.cpp study/text_file.cpp
  study/timeline.cpp)
target_include_directories(lindley_app PUBLIC .)
target_link_libraries(lindley_app
  PUBLIC lindley_models
  PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl TBB::tbb
          tomlplusplus::tomlplusplus)
target_compile_definitions(lindley_app
  PRIVATE LINDLEY_VERSION="${PROJECT_VERSION}"
  INTERFACE LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
# None of this code is hot, and its libraries are slow to optimise.
target_compile_options(lindley_app PRIVATE $<$<CONFIG:Release>:-Og>)

add_executable(lindley_program main.cpp)
target_link_libraries(lindley_program PRIVATE lindley_app)
set_target_properties(lindley_program PROPERTIES OUTPUT_NAME lindley)
