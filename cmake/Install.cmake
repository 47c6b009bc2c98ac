# What is installed where. Every path inside the installed tree is relative, so it can be moved.
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lindley)
set(data_folder ${CMAKE_INSTALL_DATADIR}/lindley)

install(TARGETS lindley EXPORT lindley INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/include/lindley TYPE INCLUDE)
install(DIRECTORY apps/examples DESTINATION ${data_folder})
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
include(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake)

install(EXPORT lindley NAMESPACE lindley:: FILE lindley-targets.cmake DESTINATION ${config_folder})
configure_package_config_file(cmake/lindley-config.cmake.in generated/lindley-config.cmake
  INSTALL_DESTINATION ${config_folder} PATH_VARS CMAKE_INSTALL_INCLUDEDIR NO_SET_AND_CHECK_MACRO)
# Source that was written for one release builds with every later one.
write_basic_package_version_file(generated/lindley-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lindley-components.cmake ${PROJECT_BINARY_DIR}/generated/lindley-config.cmake
              ${PROJECT_BINARY_DIR}/generated/lindley-config-version.cmake
        DESTINATION ${config_folder})

cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX
  BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig OUTPUT_VARIABLE pc_to_prefix)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
  BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE pc_includedir)
configure_file(cmake/lindley.pc.in generated/lindley.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/generated/lindley.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET lindley_study)
  install(TARGETS lindley_study EXPORT lindley)
  install(TARGETS lindley_models LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/lindley NAMELINK_SKIP)
  install(DIRECTORY lib/study/include/lindley TYPE INCLUDE)
  configure_file(cmake/lindley-study.pc.in generated/lindley-study.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/generated/lindley-study.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

if(LINDLEY_BUILD_APPS)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR
    BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR} OUTPUT_VARIABLE bin_to_lib)
  set_target_properties(lindley_program PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  install(TARGETS lindley_program)
  install(DIRECTORY apps/studies DESTINATION ${data_folder})

  set(share apps/lindley/share)
  install(FILES ${share}/lindley.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${share}/lindley.bash RENAME lindley
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES ${share}/lindley.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
  # Debian's Zsh looks in one folder for packages, and in another for everything else.
  if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
    install(FILES ${share}/_lindley DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
  else()
    install(FILES ${share}/_lindley DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
  endif()
endif()
