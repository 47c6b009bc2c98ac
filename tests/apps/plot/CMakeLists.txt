lindley_add_tests(plot SOURCES plot_test.cpp LIBRARIES lindley_plot)
