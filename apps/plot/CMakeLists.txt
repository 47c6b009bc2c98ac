find_package(fmt CONFIG REQUIRED)

add_library(lindley_plot STATIC canvas.cpp csv.cpp ruler.cpp svg.cpp text.cpp)
target_include_directories(lindley_plot PUBLIC ..)
target_link_libraries(lindley_plot PRIVATE fmt::fmt)
target_compile_options(lindley_plot PRIVATE $<$<CONFIG:Release>:-Og>)  # none of it is hot
