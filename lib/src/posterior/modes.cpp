#include "posterior/modes.hpp"

namespace lindley::detail {

Modes::Modes(const Gaussian& first, std::size_t further_count)
    : first_(first),
      further_(further_count, Gaussian(first.mode.size())),
      originals_(size()),
      white_(first.mode.size()) {}

void Modes::match(std::size_t lanes) {
  constexpr double same_mode = 3;  // posterior SDs; a Student-t covers what lies nearer
  for (std::size_t k = 1; k < size(); ++k) {
    for (const At at : packs(lanes)) {
      Pack original = static_cast<double>(k);
      for (std::size_t earlier = k; earlier-- > 0;) {
        (*this)[earlier].whiten((*this)[k].mode, white_, at);
        const Mask near = squared_norm(white_, at) < same_mode * same_mode;
        original = select(near, originals_[earlier][at], original);
      }
      originals_[k][at] = original;
    }
  }
}

}  // namespace lindley::detail
