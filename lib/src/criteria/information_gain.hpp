// The expected information gain, and the statistics that can go with it.
#pragma once

#include "criteria/criterion.hpp"

namespace lindley::detail {

/// The information gain, with the posterior variance of each parameter as further outputs.
std::shared_ptr<const Criterion> with_posterior_variances();

std::unique_ptr<Statistic> make_path_gradient(Posterior& posterior);
std::unique_ptr<Statistic> make_score_gradient(Posterior& posterior, double baseline);
std::unique_ptr<Statistic> make_covariance_gradient(Posterior& posterior,
                                                    const ResponseShape& shape);
std::unique_ptr<Statistic> make_posterior_variance(Posterior& posterior);

}  // namespace lindley::detail
