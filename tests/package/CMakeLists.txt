# Lindley as a user meets it: installed, or as part of another project. See the script `check`.

set(tools CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} CMAKE_GENERATOR=${CMAKE_GENERATOR})
if(LINDLEY_CCACHE)
  list(APPEND tools CMAKE_CXX_COMPILER_LAUNCHER=${LINDLEY_CCACHE})
endif()

function(lindley_add_package_test name)
  add_test(NAME package.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check
           ${CMAKE_CURRENT_BINARY_DIR}/installed ${CMAKE_CURRENT_BINARY_DIR}/work ${ARGN})
  set_tests_properties(package.${name} PROPERTIES FIXTURES_REQUIRED installed ENVIRONMENT "${tools}")
endfunction()

lindley_add_package_test(install install_from ${PROJECT_BINARY_DIR})
set_tests_properties(package.install PROPERTIES FIXTURES_SETUP installed FIXTURES_REQUIRED "")

foreach(name exports fast_math pkg_config fortran narrower_program subproject eigen_5 releases)
  lindley_add_package_test(${name} ${name})
endforeach()
if(LINDLEY_BUILD_APPS AND EXISTS /etc/debian_version)
  lindley_add_package_test(notices notices)
endif()
if(LINDLEY_BUILD_APPS)
  foreach(name program study_exports study_example study_pkg_config study_subproject)
    lindley_add_package_test(${name} ${name})
  endforeach()
endif()
if(LINDLEY_MPI)
  lindley_add_package_test(components components)
endif()

foreach(name cooling decay enzyme heat)
  lindley_add_package_test(${name} example ${name})
  set_tests_properties(package.${name} PROPERTIES FIXTURES_SETUP examples)
endforeach()
lindley_add_tests(examples HOT examples_test.cpp)
target_compile_definitions(examples_hot PRIVATE OUTPUTS="${CMAKE_CURRENT_BINARY_DIR}/work")
set_tests_properties(examples.examples_test PROPERTIES FIXTURES_REQUIRED examples)

# Never built: it tells editors and scripts/lint how to compile the sources of those projects.
find_package(Eigen3 REQUIRED NO_MODULE)
set(examples ${PROJECT_SOURCE_DIR}/apps/examples)
add_library(users_sources OBJECT EXCLUDE_FROM_ALL
  ${examples}/decay/decay.cpp ${examples}/enzyme/enzyme.c ${examples}/heat/heat.cpp
  components/versions.cpp simulation/simulation.cpp ../lib/simd/fast_math.cpp)
target_link_libraries(users_sources PRIVATE
  Eigen3::Eigen lindley::lindley $<TARGET_NAME_IF_EXISTS:lindley::mpi>)
if(TARGET lindley::study)
  target_sources(users_sources PRIVATE ${examples}/warfarin/warfarin.cpp)
  target_link_libraries(users_sources PRIVATE lindley::study)
endif()
set_target_properties(users_sources PROPERTIES UNITY_BUILD OFF)
