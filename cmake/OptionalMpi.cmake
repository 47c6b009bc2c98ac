# Settles LINDLEY_MPI, which is on if MPI is found. That it was not found is never cached, since it
# may be installed before the next configuration.

if(PROJECT_IS_TOP_LEVEL)
  set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only MPI's C interface is used")
endif()

# Release 0.1 did cache it, under this help text. It did not search if the user had said OFF.
get_property(mpi_help CACHE LINDLEY_MPI PROPERTY HELPSTRING)
if(NOT LINDLEY_MPI AND DEFINED CACHE{MPI_CXX_COMPILER} AND NOT MPI_CXX_HEADER_DIR
   AND mpi_help STREQUAL "Provide lindley::mpi, and let the program run under mpirun")
  unset(LINDLEY_MPI CACHE)
endif()

if(LINDLEY_MPI)
  find_package(MPI REQUIRED COMPONENTS CXX)
elseif(NOT DEFINED LINDLEY_MPI)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND OR DEFINED LINDLEY_MPI)
  option(LINDLEY_MPI "Provide lindley::mpi, and let the program share its work between ranks" ON)
endif()
