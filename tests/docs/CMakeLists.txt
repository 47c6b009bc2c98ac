# The manual, as a reader follows it. See the script `check`.
set(check ${CMAKE_CURRENT_SOURCE_DIR}/check)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_test(NAME docs.links COMMAND ${check} links ${pages})
add_test(NAME docs.mistakes COMMAND ${check} mistakes)

# Every page that shows a session is a test. One with a CMake project needs the installed copy.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
set(environment LINDLEY=$<TARGET_FILE:lindley_program>
    CMAKE_PREFIX_PATH=${PROJECT_BINARY_DIR}/tests/package/installed
    CXX=${CMAKE_CXX_COMPILER} "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
if(LINDLEY_BUILD_PERF)
  list(APPEND environment LINDLEY_PERF=$<TARGET_FILE:lindley-perf>)
endif()
foreach(page IN LISTS pages)
  file(STRINGS ${page} sessions REGEX "^```console")
  file(STRINGS ${page} project REGEX "^```cmake file=")
  if(NOT sessions OR (project AND (LINDLEY_SANITIZE OR NOT LINDLEY_INSTALL)))
    continue()
  endif()
  cmake_path(GET page STEM name)
  add_test(NAME docs.${name} COMMAND ${check} follow ${page})
  set_tests_properties(docs.${name} PROPERTIES ENVIRONMENT "${environment}")
  if(project)
    set_tests_properties(docs.${name} PROPERTIES FIXTURES_REQUIRED installed)
  endif()
endforeach()
