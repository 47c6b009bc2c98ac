lindley_add_tests(paper SOURCES paper_test.cpp LIBRARIES lindley_paper)

add_test(NAME paper.program
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:lindley-paper>
          -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}/smoke -P ${CMAKE_CURRENT_SOURCE_DIR}/program.cmake)
