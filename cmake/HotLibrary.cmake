# Code whose speed matters goes into shared libraries. Each is built for LINDLEY_ARCH, and once more
# for every level in LINDLEY_HWCAPS. glibc's loader looks for those copies in glibc-hwcaps/LEVEL
# beside the library, and takes the best that the processor can run, so there is no dispatch code.

set(LINDLEY_HWCAPS "" CACHE STRING "Further levels to build for, such as x86-64-v3;x86-64-v4")

# lindley_add_hot_library(NAME SOURCES file... NEEDS target DESTINATION folder [PROPERTIES ...])
#
# Makes the library NAME, and NAME_objects for tests that reach past its interface. The copies are
# installed here, and NAME itself by Install.cmake.
function(lindley_add_hot_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "NEEDS;DESTINATION" "SOURCES;PROPERTIES")
  lindley_add_shared_library(${name})
  lindley_compile_as(hot ${name}_objects)
  foreach(level IN LISTS LINDLEY_HWCAPS)
    set(copy ${name}_${level})
    lindley_add_shared_library(${copy})
    target_link_libraries(${copy}_objects PRIVATE lindley_hot_code)  # but not its precompiled header
    target_compile_options(${copy}_objects PRIVATE -march=${level})
    set_target_properties(${copy} PROPERTIES LIBRARY_OUTPUT_DIRECTORY glibc-hwcaps/${level})
    add_dependencies(${name} ${copy})
    if(LINDLEY_INSTALL)
      install(TARGETS ${copy}
        LIBRARY DESTINATION ${arg_DESTINATION}/glibc-hwcaps/${level} NAMELINK_SKIP)
    endif()
  endforeach()
endfunction()

# One build of the library that lindley_add_hot_library was given.
function(lindley_add_shared_library target)
  add_library(${target}_objects OBJECT ${arg_SOURCES})
  target_link_libraries(${target}_objects PUBLIC ${arg_NEEDS})

  set(exports ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map)
  add_library(${target} SHARED)
  target_link_libraries(${target} PRIVATE ${target}_objects)
  target_link_options(${target} PRIVATE
    LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions)

  set_target_properties(${target} ${target}_objects PROPERTIES
    OUTPUT_NAME ${name} LINK_DEPENDS ${exports}
    POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON ${arg_PROPERTIES})
endfunction()
