// The words for the library's choices, in the order of its enumerations and variants. The study
// file is read, and the settings are reported, in the same words.
#pragma once

#include <cstddef>
#include <string_view>

#include "text/spelling.hpp"

namespace lindley::study_impl {

inline const Words estimator_words{"mlmc", "nested"};
inline const Words form_words{"low-variance", "log-ratio"};
inline const Words coupling_words{"antithetic", "naive"};
inline const Words sampling_words{"stratified", "independent"};
inline const Words proposal_words{"robust", "laplace", "prior"};

std::string_view word_for(auto choice, const Words& words) {
  return words.at(static_cast<std::size_t>(choice));
}

}  // namespace lindley::study_impl
