# Installs the licence notices of the code that is compiled in, which includes the headers of the
# shared libraries. They come from the Debian packages that supplied that code.

option(LINDLEY_REQUIRE_NOTICES "Refuse to build without every licence notice" OFF)

# NAME begins with the folder or file that the sources include, which is how the tests find it.
function(lindley_install_notice name file)
  if(EXISTS ${file})
    file(REAL_PATH ${file} file)
    install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${name})
  elseif(LINDLEY_REQUIRE_NOTICES)
    message(FATAL_ERROR "The package must carry the notice of ${name}, but there is no ${file}")
  else()
    message(STATUS "There is no ${file}: add the notice of ${name} if you pass this build on")
  endif()
endfunction()

find_package(Boost CONFIG REQUIRED)  # for its version: libboost-dev only points to the real package
set(boost_package libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev)

lindley_install_notice(Boost /usr/share/doc/${boost_package}/copyright)
lindley_install_notice(Eigen /usr/share/doc/libeigen3-dev/copyright)
lindley_install_notice(oneAPI-TBB /usr/share/doc/libtbb-dev/copyright)
lindley_install_notice(PCG /usr/share/doc/libpcg-cpp-dev/copyright)
# The notices of PCG and oneTBB only refer to this.
lindley_install_notice(Apache-2.0 /usr/share/common-licenses/Apache-2.0)
# Boost's Sobol points hold these authors' direction numbers, but not their notice.
lindley_install_notice(Joe-Kuo ${CMAKE_CURRENT_LIST_DIR}/joe-kuo-notice.txt)
if(LINDLEY_BUILD_APPS)
  lindley_install_notice(CLI11 /usr/share/doc/libcli11-dev/copyright)
endif()
if(TARGET lindley_study)
  lindley_install_notice(fmt /usr/share/doc/libfmt-dev/copyright)
  lindley_install_notice(nlohmann-json /usr/share/doc/nlohmann-json3-dev/copyright)
  lindley_install_notice(tao-PEGTL /usr/share/doc/tao-pegtl-dev/copyright)
  lindley_install_notice(toml++ /usr/share/doc/libtomlplusplus-dev/copyright)
endif()
