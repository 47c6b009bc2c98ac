find_package(nlohmann_json CONFIG REQUIRED)

lindley_add_tests(studies
  SOURCES equations/equations_test.cpp equations/solver_test.cpp pk/model_test.cpp
          read/read_test.cpp plot/plot_test.cpp
          read/saved_test.cpp table/table_test.cpp table/misreading_test.cpp
          report/report_test.cpp report/browser_test.cpp
  HOT schedule/schedules_test.cpp
  LIBRARIES lindley_study_objects lindley_test_program nlohmann_json::nlohmann_json)

if(DEFINED ENV{LINDLEY_BROWSER})  # a path, or OFF
  set(LINDLEY_BROWSER $ENV{LINDLEY_BROWSER} CACHE STRING "The Chromium for the tests" FORCE)
endif()
find_program(LINDLEY_BROWSER NAMES chromium chromium-browser google-chrome)
if(NOT LINDLEY_BROWSER)
  message(WARNING "There is no Chromium, so no test will open the reports")
  set_tests_properties(studies.browser_test PROPERTIES DISABLED ON)
endif()
target_compile_definitions(studies PRIVATE LINDLEY_BROWSER="${LINDLEY_BROWSER}")

# Through the shared library, and so through what it exports alone.
lindley_add_tests(study_interface SOURCES api/api_test.cpp
  LIBRARIES lindley::study lindley_test_program nlohmann_json::nlohmann_json)
