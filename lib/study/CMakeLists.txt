find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(pegtl 3 CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

get_target_property(abi_version lindley SOVERSION)
set(versions VERSION ${PROJECT_VERSION} SOVERSION ${abi_version})

# The PK models and the interpreter of equations are the only hot code. They have a private library,
# so that the package needs no copy of the rest for each instruction set.
add_library(lindley_models_needs INTERFACE)
target_include_directories(lindley_models_needs INTERFACE src)
target_link_libraries(lindley_models_needs INTERFACE lindley::lindley)
file(GLOB model_sources CONFIGURE_DEPENDS src/equations/*.cpp src/pk/*.cpp)
list(FILTER model_sources EXCLUDE REGEX "/(parse|system)\\.cpp$")
lindley_add_hot_library(lindley_models
  SOURCES ${model_sources}
  NEEDS lindley_models_needs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/lindley
  PROPERTIES ${versions})
set_source_files_properties(src/pk/model.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # the slowest
if(LINDLEY_FUZZ)  # the fuzzer never evaluates a PK model, and instrumenting them takes minutes
  set_source_files_properties(src/pk/model.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
endif()

file(GLOB plot_sources CONFIGURE_DEPENDS src/plot/*.cpp)
add_library(lindley_plot STATIC ${plot_sources})
target_include_directories(lindley_plot PUBLIC src)
target_link_libraries(lindley_plot PRIVATE fmt::fmt)
lindley_compile_as(cold lindley_plot)

include(src/embedded/embed.cmake)

# The objects are for the tests and benchmarks that reach past the interface.
file(GLOB sources CONFIGURE_DEPENDS src/*/*.cpp)
list(REMOVE_ITEM sources ${model_sources} ${plot_sources})
add_library(lindley_study_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_include_directories(lindley_study_objects PUBLIC include src)
target_link_libraries(lindley_study_objects
  PUBLIC lindley::lindley lindley_models lindley_plot
  PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl Threads::Threads
          tomlplusplus::tomlplusplus)
target_compile_definitions(lindley_study_objects
  PRIVATE LINDLEY_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
set_target_properties(lindley_study_objects lindley_plot PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
# Batches by folder, so that each slow header is parsed once.
set_target_properties(lindley_study_objects PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  if(source MATCHES "src/api/|/json\\.cpp$")
    set(group api)
  elseif(source MATCHES "src/(output|report)/")
    set(group report)
  elseif(source MATCHES "src/(text|document|protocol|read|table)/")
    set(group read)
  else()
    set(group answers)
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
lindley_compile_as(cold lindley_study_objects)

add_library(lindley_study SHARED)
add_library(lindley::study ALIAS lindley_study)
target_link_libraries(lindley_study
  PUBLIC lindley::lindley
  PRIVATE $<BUILD_INTERFACE:lindley_study_objects>)
target_include_directories(lindley_study
  INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_options(lindley_study PRIVATE LINKER:--version-script=${exports})
# A program's own run path does not serve the libraries that this one needs.
set_target_properties(lindley_study PROPERTIES
  ${versions} EXPORT_NAME study LINK_DEPENDS ${exports} INSTALL_RPATH "$ORIGIN;$ORIGIN/lindley")
