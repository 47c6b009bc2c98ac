// Our numbers beside the published ones.
#pragma once

#include <string>
#include <vector>

#include "paper/statistics.hpp"

namespace lindley::paper {

/// The number of standard errors beyond which a difference counts.
inline constexpr double significant = 3;

enum class Verdict {
  agrees,
  differs,
  unresolved,  ///< this budget cannot tell
};

struct Finding {
  std::string quantity;
  std::string published;
  std::string ours;
  Verdict verdict = Verdict::agrees;
  std::string note{};
};

struct Section {
  std::string title;
  std::vector<Finding> findings;
};

struct Published {
  double value = 0;
  int decimals = 0;  ///< as printed, which tells how far it was rounded
  double se = 0;
};

/// Such as "4.652 +- 0.006", to the place that the standard error calls for.
std::string to_text(Measured measured);

/// They differ if both standard errors and the paper's rounding together cannot explain it. The
/// note then says by how much, and goes on with `explanation`. They agree only if the noise is
/// small enough to tell the published value from zero.
Finding compare(std::string quantity, Published published, Measured ours,
                const std::string& explanation = {});

/// A table in aligned Markdown, and its numbered notes.
std::string to_text(const Section& section);

}  // namespace lindley::paper
