#include "estimate/modes.hpp"

namespace lindley::detail {

Modes::Modes(Posterior& posterior, const Gaussian& first, std::span<const ModeStart> starts)
    : posterior_(posterior),
      first_(first),
      starts_(starts),
      finder_(posterior),
      others_(starts.size(), Gaussian(posterior.size())),
      originals_(size()),
      white_(posterior.size()) {}

void Modes::find(Patience patience) {
  constexpr double same_mode = 3;  // posterior SDs; a Student-t covers what lies nearer
  const std::size_t lanes = posterior_.lanes();
  for (std::size_t k = 1; k < size(); ++k) {
    const ModeStart& start = starts_[k - 1];
    Gaussian& found = others_[k - 1];
    const auto offset = std::span(start.offset).last(posterior_.size());
    for (std::size_t i = 0; i < offset.size(); ++i)
      fill_rows({&found.mode[i], 1}, offset[i], lanes);
    add_scaled(start.truth_factor, posterior_.true_point(), found.mode, lanes);
    finder_.fit_from_afar(patience, found);

    for (const At at : packs(lanes)) {
      Pack original = static_cast<double>(k);
      for (std::size_t earlier = k; earlier-- > 0;) {
        (*this)[earlier].whiten(found.mode, white_, at);
        const Mask near = squared_norm(white_, at) < same_mode * same_mode;
        original = select(near, originals_[earlier][at], original);
      }
      originals_[k][at] = original;
    }
  }
}

}  // namespace lindley::detail
