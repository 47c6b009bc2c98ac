add_executable(lindley-example-decay decay.cpp)
target_link_libraries(lindley-example-decay PRIVATE lindley::lindley)
