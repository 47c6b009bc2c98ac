lindley_add_tests(plot SOURCES plot_test.cpp LIBRARIES lindley_plot)
target_compile_options(plot PRIVATE $<$<CONFIG:Release>:-O0>)
