// A result's members are read from its JSON, so the two cannot disagree.
#include "api/access.hpp"

namespace lindley::study {
namespace {

class Members {
 public:
  explicit Members(const impl::Json& json) : json_(json) {}

  void fill(auto& plain) const { json_.get_to(plain); }
  void fill(Interval& it) const { it = {json_[0], json_[1]}; }
  void fill(Warning& it) const { it = {json_["kind"], json_["message"]}; }
  void fill(Precision& it) const {
    it = {json_["parameter"], json_["prior_cv"], json_["posterior_cv"], json_["posterior_cv_se"]};
  }

  template <class Item>
  void fill(std::vector<Item>& items) const {
    for (const impl::Json& item : json_) Members(item).fill(items.emplace_back());
  }

  void fill(Result& it) const {
    take("title", it.title);
    take("warnings", it.warnings);
    take("interrupted", it.interrupted);
    take("seconds", it.seconds);
  }

  void fill(DoseVariable& it) const {
    it = {json_["dose"], json_["key"], json_["value"]};
    take("gradient", it.gradient, it.gradient_se);
  }

  void fill(Schedule& it) const {
    take("times", it.times);
    take("dose_variables", it.dose_variables);
    take("eig", it.eig, it.eig_se);
    take("precision", it.precision);
  }

  void fill(Inspection& it) const {
    take("feasible", it.feasible);
    take("typical", it.typical);
  }

  void fill(Evaluation& it) const {
    take("feasible", it.feasible);
    take("gradient", it.gradient, it.gradient_se);
  }

  void fill(Optimum& it) const {
    take("windows", it.windows);
    take("information_kept", it.information_kept, it.information_kept_se);
    take("start", it.start);
    take("local_optima", it.local_optima);
    take("stop_reason", it.stop_reason);
    take("iterations", it.iterations);
  }

  void fill(Comparison::Entrant& it) const {
    fill(static_cast<Schedule&>(it));
    take("difference", it.difference, it.difference_se);
    take("feasible", it.feasible);
  }

  void fill(Comparison& it) const {
    take("schedules", it.schedules);
    take("pairwise_se", it.pairwise_se);
  }

  void fill(Sweep::Step& it) const {
    fill(static_cast<Schedule&>(it));
    take("gain", it.gain, it.gain_se);
  }

  void fill(Sweep& it) const { take("schedules", it.schedules); }
  void fill(Diagnosis& it) const { take("beta", it.beta, it.beta_se); }

 private:
  void take(const std::string& key, auto& member) const {
    if (json_.contains(key)) Members(json_[key]).fill(member);
  }
  void take(const std::string& key, auto& estimate, auto& error) const {
    take(key, estimate);
    take(key + "_se", error);
  }

  const impl::Json& json_;
};

}  // namespace

template <class Kind>
Kind Access::result_of(Result::Content content) {
  Kind result;
  const Members members(content.json);
  members.fill(static_cast<Result&>(result));
  members.fill(static_cast<Schedule&>(result));
  members.fill(result);
  result.content_ = std::make_shared<Result::Content>(std::move(content));
  return result;
}

template Inspection Access::result_of(Result::Content);
template Evaluation Access::result_of(Result::Content);
template Comparison Access::result_of(Result::Content);
template Optimum Access::result_of(Result::Content);
template Sweep Access::result_of(Result::Content);
template Diagnosis Access::result_of(Result::Content);

std::string Result::json() const { return content_ ? impl::text_of(content_->json) : ""; }

std::string Result::summary() const { return content_ ? content_->summary : ""; }

Report Result::report(const Control& control) const {
  return content_ && content_->report ? content_->report(control) : Report{};
}

}  // namespace lindley::study
