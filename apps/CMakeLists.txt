add_subdirectory(plot)
add_subdirectory(lindley)
add_subdirectory(paper)
