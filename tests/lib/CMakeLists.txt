find_package(TBB REQUIRED)

lindley_add_tests(library
  SOURCES
    support/allocations.cpp
    random/random_test.cpp
    multilevel/plan_test.cpp
    model/failure_test.cpp
    multilevel/pharmacokinetic_test.cpp
    multilevel/threads_test.cpp
    multilevel/unbiased_test.cpp
    multilevel/verified_test.cpp
    criteria/criterion_test.cpp
    optimize/ascent_test.cpp
    optimize/checkpoint_test.cpp
    optimize/region_test.cpp
    optimize/search_test.cpp
    parallel/team_test.cpp
    parallel/host_test.cpp
  HOT
    support/experiments.cpp
    support/responses.cpp
    support/truth.cpp
    simd/dual_test.cpp
    simd/math_test.cpp
    model/ode_test.cpp
  LIBRARIES lindley_objects TBB::tbb)
target_include_directories(library PRIVATE .)
set_source_files_properties(support/allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
