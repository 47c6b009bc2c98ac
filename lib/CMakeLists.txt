find_package(TBB REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 CONFIG REQUIRED)
find_path(PCG_INCLUDE_DIR pcg_random.hpp REQUIRED)

add_library(lindley
  src/support/require.cpp
  src/simd/cholesky.cpp
  src/random/inner_points.cpp
  src/random/sobol.cpp
  src/random/stream.cpp
  src/model/check_derivatives.cpp
  src/model/correlated_noise.cpp
  src/model/counts.cpp
  src/model/dense.cpp
  src/model/experiment_likelihood.cpp
  src/model/guard.cpp
  src/model/independent_noise.cpp
  src/model/mean_response.cpp
  src/model/ode/dosing.cpp
  src/model/ode/ode_response.cpp
  src/model/ode/steady_state.cpp
  src/model/ode/stepper.cpp
  src/model/prior.cpp
  src/model/prior_map.cpp
  src/model/problem.cpp
  src/model/response_likelihood.cpp
  src/parallel/tasks.cpp
  src/estimate/block.cpp
  src/estimate/compare.cpp
  src/estimate/covariance_statistics.cpp
  src/estimate/diagnose.cpp
  src/estimate/engine.cpp
  src/estimate/evaluate.cpp
  src/estimate/inner_problem.cpp
  src/estimate/laplace.cpp
  src/estimate/level_history.cpp
  src/estimate/mixture.cpp
  src/estimate/mode_survey.cpp
  src/estimate/modes.cpp
  src/estimate/pilot.cpp
  src/estimate/plan.cpp
  src/estimate/posterior.cpp
  src/estimate/proposal.cpp
  src/estimate/recipe.cpp
  src/estimate/replicates.cpp
  src/estimate/rounds.cpp
  src/estimate/slope_statistics.cpp
  src/estimate/spread.cpp
  src/estimate/statistic.cpp
  src/estimate/weighted_sums.cpp
  src/optimize/ascent.cpp
  src/optimize/climber.cpp
  src/optimize/explorer.cpp
  src/optimize/global_search.cpp
  src/optimize/grid.cpp
  src/optimize/optimize.cpp
  src/optimize/oracle.cpp
  src/optimize/region.cpp
  src/optimize/sites.cpp
  src/optimize/sketch.cpp
  src/optimize/supervisor.cpp
  src/optimize/update_rule.cpp
  src/optimize/windows.cpp)
add_library(lindley::lindley ALIAS lindley)
target_compile_features(lindley PUBLIC cxx_std_20)
target_include_directories(lindley PUBLIC include PRIVATE src)
target_include_directories(lindley SYSTEM PRIVATE ${PCG_INCLUDE_DIR})
target_link_libraries(lindley PRIVATE TBB::tbb Eigen3::Eigen Boost::headers)

# Eigen's allocator depends on -march. Under a name of its own, the linker cannot merge the
# library's copy with that of a program built with other flags. Its work here is done once.
set_source_files_properties(src/model/dense.cpp PROPERTIES
  COMPILE_DEFINITIONS "Eigen=lindley_eigen;EIGEN_DONT_VECTORIZE")
