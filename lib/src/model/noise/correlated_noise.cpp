// Additive normal noise of covariance L L'. With r = y - m the log-likelihood is -|L^-1 r|^2 / 2,
// and the mean score is L'^-1 L^-1 r.
#include <vector>

#include "model/dense.hpp"
#include "model/noise/noise_model.hpp"

namespace lindley::detail {
namespace {

class CorrelatedNoiseModel final : public NoiseModel {
 public:
  explicit CorrelatedNoiseModel(const Matrix& covariance)
      : size_(covariance.size()),
        factor_(cholesky_factor("the noise covariance", covariance, size_)),
        data_(size_),
        residual_(size_) {}

  [[nodiscard]] std::size_t normal_count() const override { return size_; }
  [[nodiscard]] ConstRows data() const override { return data_; }

  void simulate(const Guard& /*guard*/, ConstRows mean, ConstRows normals, Rows stretch,
                std::size_t lanes) override {
    copy_rows(mean, data_, lanes);
    for (std::size_t j = 0; j < size_; ++j) {
      for (std::size_t k = 0; k <= j; ++k) {
        add_scaled(lower(j, k), normals.subspan(k, 1), {&data_[j], 1}, lanes);
      }
    }
    fill_rows(stretch, 1, lanes);
  }

  void log_likelihood(ConstRows mean, Row& result, NoiseTerms terms, std::size_t lanes) override {
    copy_rows(data_, residual_, lanes);
    add_scaled(-1, mean, residual_, lanes);
    decorrelate(residual_, lanes);
    for (const At at : packs(lanes)) result[at] = -0.5 * squared_norm(residual_, at);
    for (const Rows ones : {terms.stretch, terms.information, terms.precision})
      fill_rows(ones, 1, lanes);
    if (terms.data_score.empty() && terms.mean_score.empty()) return;

    for (std::size_t j = size_; j-- > 0;) {
      const double inverse = 1 / lower(j, j);
      for (const At at : packs(lanes)) {
        Pack score = residual_[j][at];
        for (std::size_t k = j + 1; k < size_; ++k) score -= lower(k, j) * residual_[k][at];
        residual_[j][at] = score *= inverse;
        if (!terms.mean_score.empty()) terms.mean_score[j][at] = score;
        if (!terms.data_score.empty()) terms.data_score[j][at] = -score;
      }
    }
  }

  void decorrelate(Rows matrix, std::size_t lanes) const override {
    const std::size_t columns = matrix.size() / size_;
    for (std::size_t j = 0; j < size_; ++j) {
      const double inverse = 1 / lower(j, j);
      for (std::size_t column = 0; column < columns; ++column) {
        for (const At at : packs(lanes)) {
          Pack sum = matrix[j * columns + column][at];
          for (std::size_t k = 0; k < j; ++k) sum -= lower(j, k) * matrix[k * columns + column][at];
          matrix[j * columns + column][at] = sum * inverse;
        }
      }
    }
  }

 private:
  [[nodiscard]] double lower(std::size_t i, std::size_t j) const {
    return factor_[triangle_index(i, j)];
  }

  std::size_t size_;
  std::vector<double> factor_;
  RowBuffer data_;
  RowBuffer residual_;
};

}  // namespace

std::unique_ptr<NoiseModel> make_correlated_noise(const CorrelatedNoise& noise) {
  return std::make_unique<CorrelatedNoiseModel>(noise.covariance);
}

}  // namespace lindley::detail
