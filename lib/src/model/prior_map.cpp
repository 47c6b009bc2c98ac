#include "model/prior_map.hpp"

#include <algorithm>
#include <variant>

#include "model/dense.hpp"

namespace lindley::detail {
namespace {

struct Derivatives {
  Pack slope;
  Pack bend;
};

Pack value_at(const Normal& normal, Pack x) { return normal.mean + normal.sd * x; }
Derivatives derivatives_at(const Normal& normal, Pack /*x*/, Pack /*value*/) {
  return {normal.sd, 0};
}

LINDLEY_INLINE Pack value_at(const LogNormal& log_normal, Pack x) {
  return log_normal.median * exp(log_normal.log_sd * x);
}
Derivatives derivatives_at(const LogNormal& log_normal, Pack /*x*/, Pack value) {
  return {log_normal.log_sd * value, log_normal.log_sd * log_normal.log_sd * value};
}

/// Strictly between 0 and 1, however far out a correlated x lies.
Pack probability(Pack x) { return normal_cdf(within_prior(x)); }

Pack value_at(const Uniform& uniform, Pack x) {
  return uniform.min + (uniform.max - uniform.min) * probability(x);
}
Derivatives derivatives_at(const Uniform& uniform, Pack x, Pack /*value*/) {
  const Pack slope = (uniform.max - uniform.min) * normal_pdf(x);
  return {slope, -x * slope};
}

Pack value_at(const Quantile& quantile, Pack x) {
  return lanewise([&](double p) { return quantile.at(p); }, probability(x));
}
// Differences will do: these derivatives shape the proposal, and cannot bias an estimate.
Derivatives derivatives_at(const Quantile& quantile, Pack x, Pack value) {
  constexpr double step = 1e-2;
  const Pack above = value_at(quantile, x + step);
  const Pack below = value_at(quantile, x - step);
  return {(above - below) / (2 * step), (above - 2 * value + below) / (step * step)};
}

}  // namespace

PriorMap::PriorMap(const Prior& prior, std::span<const std::size_t> leading)
    : prior_(prior),
      size_(prior.size()),
      order_(leading.begin(), leading.end()),
      medians_(size_),
      normals_(size_),
      values_(size_),
      slopes_(size_),
      bends_(size_) {
  for (std::size_t i = 0; i < size_; ++i) {
    if (std::find(leading.begin(), leading.end(), i) == leading.end()) order_.push_back(i);
  }
  if (!prior.factor_.empty()) {
    factor_ = leading.empty() ? prior.factor_ : reordered_factor(prior.factor_, order_);
    square_.resize(size_ * size_);
  }
  // This also leaves harmless values in the lanes that a short batch does not use.
  read_lane(apply(RowBuffer(size_), batch_size), 0, medians_);
}

ConstRows PriorMap::apply(ConstRows standard, std::size_t lanes) {
  const auto limited = [&](std::size_t i, At at) { return within_prior(standard[i][at]); };
  const auto correlated = [&](std::size_t i, At at) {
    Pack x = 0;
    for (std::size_t k = 0; k <= i; ++k) x += factor_[triangle_index(i, k)] * limited(k, at);
    return x;
  };
  for (std::size_t i = 0; i < size_; ++i) {
    Row& normal = normals_[i];
    Row& value = values_[order_[i]];
    for (const At at : packs(lanes))
      normal[at] = factor_.empty() ? limited(i, at) : correlated(i, at);
    std::visit(
        [&](const auto& marginal) {
          for (const At at : packs(lanes)) value[at] = value_at(marginal, normal[at]);
        },
        prior_.parameters()[order_[i]].marginal);
  }
  return values_;
}

void PriorMap::pull_back(const Expansion& in_parameters, bool with_curvature,
                         Expansion& in_standard, std::size_t lanes) {
  in_standard.value = in_parameters.value;
  for (std::size_t i = 0; i < size_; ++i) {
    const std::size_t p = order_[i];
    std::visit(
        [&](const auto& marginal) {
          for (const At at : packs(lanes)) {
            const auto [slope, bend] = derivatives_at(marginal, normals_[i][at], values_[p][at]);
            slopes_[i][at] = slope;
            bends_[i][at] = with_curvature ? bend * in_parameters.score[p][at] : 0;
            in_standard.score[i][at] = slope * in_parameters.score[p][at];
          }
        },
        prior_.parameters()[p].marginal);
    for (std::size_t j = 0; j <= i; ++j) {
      const std::size_t q = order_[j];
      const Row& entry = in_parameters.information[triangle_index(std::max(p, q), std::min(p, q))];
      for (const At at : packs(lanes)) {
        in_standard.information[triangle_index(i, j)][at] =
            slopes_[i][at] * entry[at] * slopes_[j][at] - (i == j ? bends_[i][at] : 0);
      }
    }
  }
  if (factor_.empty()) return;

  // From x to z: the score g becomes L' g, and the information A becomes L' A L.
  multiply_transposed(in_standard.score, 1, lanes);
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      square_[i * size_ + j] = square_[j * size_ + i] =
          in_standard.information[triangle_index(i, j)];
    }
  }
  for (std::size_t j = 0; j < size_; ++j)
    multiply_transposed(Rows(square_).subspan(j), size_, lanes);
  for (std::size_t i = 0; i < size_; ++i) {
    const Rows row = Rows(square_).subspan(i * size_);
    multiply_transposed(row, 1, lanes);
    copy_rows(row.first(i + 1), Rows(in_standard.information).subspan(triangle_index(i, 0)), lanes);
  }
}

void PriorMap::multiply_transposed(Rows vector, std::size_t stride, std::size_t lanes) const {
  for (std::size_t i = 0; i < size_; ++i) {
    for (const At at : packs(lanes)) {
      Pack sum = 0;
      for (std::size_t k = i; k < size_; ++k) {
        sum += factor_[triangle_index(k, i)] * vector[k * stride][at];
      }
      vector[i * stride][at] = sum;
    }
  }
}

void PriorMap::deviations(Rows out, std::size_t lanes) const {
  for (std::size_t i = 0; i < size_; ++i) {
    const std::size_t p = order_[i];
    const auto* log_normal = std::get_if<LogNormal>(&prior_.parameters()[p].marginal);
    for (const At at : packs(lanes)) {
      out[p][at] = log_normal != nullptr ? log_normal->log_sd * normals_[i][at]
                                         : values_[p][at] - medians_[p];
    }
  }
}

}  // namespace lindley::detail
