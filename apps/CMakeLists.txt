add_subdirectory(lindley)
add_subdirectory(paper)
