find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(pegtl 3 CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

# The PK models and the interpreter of equations are the only hot code.
add_library(lindley_models_needs INTERFACE)
target_include_directories(lindley_models_needs INTERFACE src)
target_link_libraries(lindley_models_needs INTERFACE lindley::lindley)
lindley_add_hot_library(lindley_models
  SOURCES src/equations/compile.cpp src/equations/graph.cpp src/equations/machine.cpp
          src/equations/tape.cpp src/equations/time_terms.cpp src/pk/model.cpp
  NEEDS lindley_models_needs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/lindley)
target_link_libraries(lindley_models INTERFACE lindley_models_needs)
set_source_files_properties(src/pk/model.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # the slowest
if(LINDLEY_FUZZ)  # the fuzzer never evaluates a PK model, and instrumenting them takes minutes
  set_source_files_properties(src/pk/model.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
endif()

add_library(lindley_plot STATIC
  src/plot/canvas.cpp src/plot/csv.cpp src/plot/ruler.cpp src/plot/svg.cpp src/plot/text.cpp)
target_include_directories(lindley_plot PUBLIC src)
target_link_libraries(lindley_plot PRIVATE fmt::fmt)
target_compile_options(lindley_plot PRIVATE $<$<CONFIG:Release>:-Og>)  # none of it is hot

include(src/embedded/embed.cmake)

add_library(lindley_study STATIC src/equations/parse.cpp src/equations/system.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
foreach(folder text schedule document protocol read table answers output report)
  file(GLOB sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  target_sources(lindley_study PRIVATE ${sources})
endforeach()
target_link_libraries(lindley_study
  PUBLIC lindley_models lindley_plot
  PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl Threads::Threads
          tomlplusplus::tomlplusplus)
target_compile_definitions(lindley_study
  INTERFACE LINDLEY_STUDIES="${PROJECT_SOURCE_DIR}/apps/studies")
# Batches by folder, so that each slow header is parsed once.
set_target_properties(lindley_study PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources lindley_study SOURCES)
foreach(source IN LISTS sources)
  if(source MATCHES "src/(output|report)/")
    set(group report)
  elseif(source MATCHES "src/(text|document|protocol|read|table)/")
    set(group read)
  else()
    set(group answers)
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# None of this code is hot, and its libraries are slow to optimise.
target_compile_options(lindley_study PRIVATE $<$<CONFIG:Release>:-Og>)
