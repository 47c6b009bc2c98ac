# The optional parts, which are made with the user's own MPI and Fortran compiler. The source tree
# and the installed package share these definitions.

# MPI::MPI_CXX is MPI's C interface as a C++ compiler sees it.
function(lindley_add_mpi_component)
  add_library(lindley_mpi INTERFACE)
  target_link_libraries(lindley_mpi INTERFACE lindley::lindley MPI::MPI_CXX)
  add_library(lindley::mpi ALIAS lindley_mpi)
endfunction()

# A compiled module suits one compiler only, so this one comes as source.
function(lindley_add_fortran_component source)
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/lindley_modules)
  add_library(lindley_fortran STATIC EXCLUDE_FROM_ALL ${source})
  set_target_properties(lindley_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${modules} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(lindley_fortran INTERFACE ${modules})
  target_link_libraries(lindley_fortran PRIVATE lindley::lindley)
  add_library(lindley::fortran ALIAS lindley_fortran)
endfunction()
