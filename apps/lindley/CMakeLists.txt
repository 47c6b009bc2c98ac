find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(pegtl 3 CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

# The PK models and the interpreter of equations are the program's only hot code.
add_library(lindley_models_needs INTERFACE)
target_include_directories(lindley_models_needs INTERFACE .)
target_link_libraries(lindley_models_needs INTERFACE lindley::lindley)
lindley_add_hot_library(lindley_models
  SOURCES equations/compile.cpp equations/graph.cpp equations/machine.cpp equations/tape.cpp
          equations/time_terms.cpp pk/model.cpp
  NEEDS lindley_models_needs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/lindley)
target_link_libraries(lindley_models INTERFACE lindley_models_needs)
set_source_files_properties(pk/model.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # the slowest
if(LINDLEY_FUZZ)  # the fuzzer never evaluates a PK model, and instrumenting them takes minutes
  set_source_files_properties(pk/model.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
endif()

include(embedded/embed.cmake)

# Everything but main, so that tests and other programs can read studies too.
add_library(lindley_app STATIC
  answers/answers.cpp answers/curve.cpp answers/sampling_windows.cpp answers/search.cpp
  answers/stretched_time.cpp answers/trace.cpp
  schedule/schedules.cpp schedule/sequence.cpp schedule/time_set.cpp
  text/numerals.cpp text/spelling.cpp text/text_file.cpp
  equations/parse.cpp equations/system.cpp
  study/document.cpp study/doubts.cpp study/entry.cpp study/own_stack.cpp study/problem.cpp
  study/read.cpp study/read_constraints.cpp study/read_design.cpp study/read_doses.cpp
  study/read_equations.cpp study/read_method.cpp study/read_parameters.cpp study/read_pk_model.cpp
  study/standard_form.cpp study/timeline.cpp study/toml_hints.cpp
  table/column_kinds.cpp table/compartments.cpp table/delimited.cpp table/events.cpp
  table/headings.cpp table/other_columns.cpp table/records.cpp table/with_events.cpp
  output/atomic_file.cpp output/echo.cpp output/json.cpp output/summary.cpp output/tables.cpp
  output/file_lock.cpp output/link_target.cpp output/visits.cpp
  report/charts.cpp report/clock.cpp report/evidence.cpp report/html.cpp report/report.cpp
  report/sections.cpp report/spreadsheets.cpp
  cli/checkpoint_file.cpp cli/commands.cpp cli/delivery.cpp cli/init.cpp cli/input.cpp
  cli/launch.cpp cli/monitor.cpp cli/ranks.cpp cli/record.cpp cli/repeat.cpp cli/report_folder.cpp
  cli/request.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_include_directories(lindley_app PUBLIC .)
target_link_libraries(lindley_app
  PUBLIC lindley_models lindley_plot
  PRIVATE Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl
          Threads::Threads tomlplusplus::tomlplusplus)
target_compile_definitions(lindley_app
  PRIVATE LINDLEY_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  INTERFACE LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
if(LINDLEY_MPI)
  target_link_libraries(lindley_app PRIVATE lindley::mpi)
  set_source_files_properties(cli/ranks.cpp PROPERTIES COMPILE_DEFINITIONS LINDLEY_HAS_MPI)
endif()
# Batches by folder, so that each slow header is parsed once.
set_target_properties(lindley_app PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources lindley_app SOURCES)
foreach(source IN LISTS sources)
  if(source MATCHES "^cli/|json")
    set(group cli)
  elseif(source MATCHES "^(output|report)/")
    set(group report)
  elseif(source MATCHES "^(study|table|text)/")
    set(group study)
  else()
    set(group answers)
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# None of this code is hot, and its libraries are slow to optimise.
target_compile_options(lindley_app PRIVATE $<$<CONFIG:Release>:-Og>)

add_executable(lindley_program main.cpp)
target_link_libraries(lindley_program PRIVATE lindley_app)
set_target_properties(lindley_program PROPERTIES OUTPUT_NAME lindley)
