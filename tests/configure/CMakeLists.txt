add_test(NAME configure.optional_mpi COMMAND ${CMAKE_COMMAND} -DWORK=${CMAKE_CURRENT_BINARY_DIR}/work
         -DGENERATOR=${CMAKE_GENERATOR} -P ${CMAKE_CURRENT_SOURCE_DIR}/optional_mpi.cmake)
add_test(NAME configure.layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers)
