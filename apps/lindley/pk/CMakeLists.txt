add_library(lindley_pk STATIC model.cpp)
target_include_directories(lindley_pk PUBLIC ..)
target_link_libraries(lindley_pk PUBLIC lindley::lindley)
