// At which two concentrations of its substrate should an enzyme be assayed? The rate of reaction is
// Michaelis and Menten's, v_max s / (k_m + s), and the model gives its own derivatives.
#include <lindley/lindley.h>
#include <stdio.h>
#include <stdlib.h>

enum { assays = 2 };

static int rates(const LindleyBatch* batch, void* context) {
  (void)context;
  for (size_t j = 0; j < assays; ++j) {
    const double substrate = batch->design[j];
    for (size_t lane = 0; lane < batch->lanes; ++lane) {
      const double v_max = batch->parameters[0][lane];
      const double k_m = batch->parameters[1][lane];
      const double inverse = 1 / (k_m + substrate);
      batch->mean[j][lane] = v_max * substrate * inverse;
      if (batch->slopes) batch->slopes[j][lane] = v_max * k_m * inverse * inverse;
      if (batch->jacobian) {
        batch->jacobian[2 * j][lane] = substrate * inverse;
        batch->jacobian[2 * j + 1][lane] = -v_max * substrate * inverse * inverse;
      }
    }
  }
  return 0;
}

static void check(LindleyStatus status) {
  if (status == lindley_ok) return;
  fprintf(stderr, "%s\n", lindley_last_error());
  exit(EXIT_FAILURE);
}

int main(void) {
  LindleyPrior* prior;
  check(lindley_prior_create(&prior));
  check(lindley_prior_add(prior, "v_max", lindley_log_normal, 10, 0.2));
  check(lindley_prior_add(prior, "k_m", lindley_log_normal, 2, 0.4));

  const double lower[assays] = {0, 0};
  const double upper[assays] = {20, 20};
  const LindleyModel model = {.size = sizeof model,
                              .observations = assays,
                              .own_coordinates = 1,
                              .lower = lower,
                              .upper = upper,
                              .evaluate = rates,
                              .has_slopes = 1,
                              .has_jacobian = 1};
  const LindleyNoise noise = {.size = sizeof noise, .additive_variance = 0.09};
  LindleyProblem* problem;
  check(lindley_problem_create(prior, &model, &noise, &problem));

  const double start[assays] = {5, 10};
  check(lindley_check_derivatives(problem, assays, start));
  LindleyResult* best;
  check(lindley_optimize(problem, assays, start, NULL, &best));
  const double* design = lindley_result_design(best);
  printf("assay at %.2f and %.2f: %.3f +- %.3f nats\n", design[0], design[1],
         lindley_result_eig(best), lindley_result_eig_se(best));

  lindley_result_free(best);
  lindley_problem_free(problem);
  lindley_prior_free(prior);
  return EXIT_SUCCESS;
}
