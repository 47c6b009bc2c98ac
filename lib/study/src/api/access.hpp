// What the public handles hide.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "api/input.hpp"
#include "lindley/study.hpp"
#include "output/json_text.hpp"

namespace lindley::study {

namespace impl = study_impl;

struct Study::Content : impl::Source {};

struct Result::Content {
  impl::Json json;
  std::string summary;
  std::function<Report(const Control&)> report{};
};

struct Access {
  static const impl::Source& source_of(const Study& study) { return *study.content_; }
  static Study study_of(impl::Source source) {
    return Study(std::make_shared<Study::Content>(Study::Content{std::move(source)}));
  }

  /// One of the types in results.hpp, with its members taken from the JSON.
  template <class Kind>
  static Kind result_of(Result::Content content);
};

}  // namespace lindley::study
