#include "answers/stretched_time.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace lindley::study_impl {
namespace {

/// Away from the holes a position is a time plus a constant, so the slopes need no change.
class StretchedEvaluator final : public ResponseEvaluator {
 public:
  StretchedEvaluator(std::unique_ptr<ResponseEvaluator> inner, const StretchedTime& axis,
                     std::size_t count)
      : inner_(std::move(inner)), axis_(axis), count_(count) {}

  void evaluate(const Call& call) override {
    if (!std::ranges::equal(call.design, positions_)) {
      positions_.assign(call.design.begin(), call.design.end());
      design_ = positions_;
      for (double& coordinate : std::span(design_).first(count_)) {
        coordinate = axis_.time(coordinate);
      }
    }
    Call in_time = call;
    in_time.design = design_;
    inner_->evaluate(in_time);
  }

  [[nodiscard]] bool has_hessian() const override { return inner_->has_hessian(); }

 private:
  std::unique_ptr<ResponseEvaluator> inner_;
  const StretchedTime& axis_;
  std::size_t count_;
  std::vector<double> positions_;
  std::vector<double> design_;
};

class StretchedResponse final : public Model<ResponseEvaluator> {
 public:
  StretchedResponse(Response inner, StretchedTime axis, std::size_t count)
      : inner_(std::move(inner)), axis_(std::move(axis)), count_(count) {}

  [[nodiscard]] ResponseShape shape() const override { return inner_->shape(); }
  [[nodiscard]] double cost() const override { return inner_->cost(); }
  [[nodiscard]] std::unique_ptr<ResponseEvaluator> evaluator() const override {
    return std::make_unique<StretchedEvaluator>(inner_->evaluator(), axis_, count_);
  }
  [[nodiscard]] Response solved_to(const Accuracy& accuracy) const override {
    Response solved = inner_->solved_to(accuracy);
    return solved ? axis_.adapt(std::move(solved), count_) : nullptr;
  }

 private:
  Response inner_;
  StretchedTime axis_;
  std::size_t count_;
};

}  // namespace

// A hole is as wide as the average stretch between two of them.
StretchedTime::StretchedTime(std::vector<Interval> jumps, Interval window)
    : jumps_(std::move(jumps)),
      width_((window.upper - window.lower) / static_cast<double>(jumps_.size() + 1)) {
  for (const auto [before, after] : jumps_) {
    middles_.push_back((before + after) / 2 +
                       width_ * (static_cast<double>(middles_.size()) + 0.5));
  }
}

double StretchedTime::position(double time) const {
  const auto passed = std::ranges::upper_bound(jumps_, time, {}, &Interval::upper) - jumps_.begin();
  return time + width_ * static_cast<double>(passed);
}

double StretchedTime::time(double position) const {
  const auto passed =
      static_cast<std::size_t>(std::ranges::upper_bound(middles_, position) - middles_.begin());
  double time = position - width_ * static_cast<double>(passed);
  if (passed > 0) time = std::max(time, jumps_[passed - 1].upper);
  if (passed < jumps_.size()) time = std::min(time, jumps_[passed].lower);
  return time;
}

Response StretchedTime::adapt(Response response, std::size_t count) const {
  if (!has_holes()) return response;
  return std::make_shared<StretchedResponse>(std::move(response), *this, count);
}

}  // namespace lindley::study_impl
