add_subdirectory(lindley)
