// All that the engine knows of each kind of `Noise`.
#pragma once

#include <cstddef>
#include <memory>

#include "lindley/model.hpp"
#include "model/noise/noise_model.hpp"

namespace lindley::detail {

struct NoiseTraits {
  Accuracy accuracy;            ///< that it asks of an approximate model
  bool is_logarithmic = false;  ///< its NoiseModel is given the logarithms of the means
  bool censors = false;
};

/// Throws InputError.
void check_noise(const Noise& noise, std::size_t observations);
NoiseTraits traits_of(const Noise& noise);
std::unique_ptr<NoiseModel> make_noise(const Noise& noise, std::size_t observations,
                                       bool two_normals);

}  // namespace lindley::detail
