find_package(nlohmann_json CONFIG REQUIRED)

if(LINDLEY_MPI)
  set(mpi_tests cli/ranks_test.cpp)
endif()
lindley_add_tests(app
  SOURCES cli/answers_test.cpp cli/program_test.cpp cli/help_test.cpp cli/resume_test.cpp
          cli/stored_test.cpp cli/hosts_test.cpp files/atomic_file_test.cpp ${mpi_tests}
  LIBRARIES lindley_host lindley_test_program nlohmann_json::nlohmann_json)
if(LINDLEY_MPI)
  lindley_test_uses_mpi(app.hosts_test)
  lindley_test_uses_mpi(app.ranks_test)
endif()
