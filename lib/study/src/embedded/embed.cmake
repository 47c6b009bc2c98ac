# Writes embedded.cpp, and again whenever one of the files in it changes.
file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/apps/studies/*.toml)
set(shipped_studies "")
foreach(study IN LISTS studies)
  cmake_path(GET study STEM name)
  file(READ ${study} text)
  string(APPEND shipped_studies "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(READ src/report/report.css report_style)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${studies} src/report/report.css)
configure_file(src/embedded/embedded.cpp.in embedded.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # so that editing a study recompiles nothing else
