# A build folder must notice an MPI that was installed after it was made, unless its user said OFF.

file(REMOVE_RECURSE ${WORK})
file(WRITE ${WORK}/FindMPI.cmake [[
  set(MPI_CXX_COMPILER MPI_CXX_COMPILER-NOTFOUND CACHE FILEPATH "")
  set(MPI_CXX_FOUND ${INSTALLED})
]])
file(CONFIGURE OUTPUT ${WORK}/CMakeLists.txt @ONLY CONTENT [[
  cmake_minimum_required(VERSION 3.22)
  project(user NONE)
  set(CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR})
  include("@CMAKE_CURRENT_LIST_DIR@/../../cmake/OptionalMpi.cmake")
  if(LINDLEY_MPI)
    message(STATUS "built with MPI")
  else()
    message(STATUS "built without MPI")
  endif()
]])

function(expect outcome folder)
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${WORK} -B ${WORK}/${folder} -G ${GENERATOR}
                          --no-warn-unused-cli ${ARGN}
                  OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
  if(NOT output MATCHES "built ${outcome} MPI")
    message(FATAL_ERROR "${folder} ${ARGN}: expected a build ${outcome} MPI")
  endif()
endfunction()

expect(without fresh -DINSTALLED=NO)
expect(with fresh -DINSTALLED=YES)
expect(without fresh -DLINDLEY_MPI=OFF)
expect(without fresh)

set(cached_by_0.1 "//Provide lindley::mpi, and let the program run under mpirun\nLINDLEY_MPI:BOOL=OFF\n")
file(WRITE ${WORK}/declined/CMakeCache.txt "${cached_by_0.1}")
expect(without declined -DINSTALLED=YES)
file(WRITE ${WORK}/searched/CMakeCache.txt
     "${cached_by_0.1}MPI_CXX_COMPILER:FILEPATH=MPI_CXX_COMPILER-NOTFOUND\n")
expect(with searched -DINSTALLED=YES)
