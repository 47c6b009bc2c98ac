find_package(nlohmann_json CONFIG REQUIRED)

if(LINDLEY_MPI)
  set(mpi_tests cli/ranks_test.cpp)
endif()
lindley_add_tests(app
  SOURCES equations/equations_test.cpp equations/solver_test.cpp
          pk/model_test.cpp schedule/schedules_test.cpp
          study/read_test.cpp cli/answers_test.cpp cli/program_test.cpp cli/process.cpp
          cli/help_test.cpp report/report_test.cpp study/saved_test.cpp table/table_test.cpp
          report/browser_test.cpp cli/resume_test.cpp cli/stored_test.cpp cli/hosts_test.cpp
          table/misreading_test.cpp ${mpi_tests}
  LIBRARIES lindley_app nlohmann_json::nlohmann_json)
set_target_properties(app PROPERTIES UNITY_BUILD_BATCH_SIZE 7)
if(LINDLEY_MPI)
  lindley_test_uses_mpi(app.hosts_test)
  lindley_test_uses_mpi(app.ranks_test)
endif()

if(DEFINED ENV{LINDLEY_BROWSER})  # a path, or OFF
  set(LINDLEY_BROWSER $ENV{LINDLEY_BROWSER} CACHE STRING "The Chromium for the tests" FORCE)
endif()
find_program(LINDLEY_BROWSER NAMES chromium chromium-browser google-chrome)
if(NOT LINDLEY_BROWSER)
  message(WARNING "There is no Chromium, so no test will open the reports")
  set_tests_properties(app.browser_test PROPERTIES DISABLED ON)
endif()
target_compile_definitions(app PRIVATE
  LINDLEY_PROGRAM="$<TARGET_FILE:lindley_program>" LINDLEY_BROWSER="${LINDLEY_BROWSER}"
  LINDLEY_MPIEXEC="${MPIEXEC_EXECUTABLE}" LINDLEY_SOURCES="${PROJECT_SOURCE_DIR}")
target_compile_options(app PRIVATE $<$<CONFIG:Release>:-Og>)  # the hot code is all in libraries
add_dependencies(app lindley_program)

add_subdirectory(plot)
add_subdirectory(paper)
