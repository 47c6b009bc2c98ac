# The .deb that scripts/package makes.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Lindley authors")
set(CPACK_PACKAGE_DESCRIPTION "\
A library for C++, C and Fortran that maximises the expected information gain of
an experiment, and a program that plans pharmacokinetic sampling times with it.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, gfortran, libopenmpi-dev, pkg-config")

set(triggers ${PROJECT_BINARY_DIR}/generated/triggers)
file(CONFIGURE OUTPUT ${triggers} CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${triggers})

include(CPack)
