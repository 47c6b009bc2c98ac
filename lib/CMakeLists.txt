add_library(lindley INTERFACE)
add_library(lindley::lindley ALIAS lindley)
target_include_directories(lindley INTERFACE include)
