#include "schedule/time_set.hpp"

#include <cmath>

namespace lindley::study_impl {

TimeSet::TimeSet(std::vector<Interval> pieces, Interval window)
    : slack_(1e-12 * std::max(std::abs(window.lower), std::abs(window.upper))) {
  std::ranges::sort(pieces, {}, &Interval::lower);
  for (const Interval whole : pieces) {
    const Interval piece = overlap(whole, window);
    if (piece.lower > piece.upper) continue;
    if (pieces_.empty() || piece.lower > pieces_.back().upper) pieces_.push_back(piece);
    pieces_.back().upper = std::max(pieces_.back().upper, piece.upper);
  }
}

void TimeSet::remove(Interval hole) {
  if (hole.upper - hole.lower <= 2 * slack_) return;
  const auto first = std::ranges::upper_bound(pieces_, hole.lower, {}, &Interval::upper);
  const auto last = std::ranges::lower_bound(pieces_, hole.upper, {}, &Interval::lower);
  if (first >= last) return;
  const Interval left = *first;
  const Interval right = *(last - 1);
  auto place = pieces_.erase(first, last);
  if (right.upper >= hole.upper - slack_) {
    place = pieces_.insert(place, {clamped(hole.upper, right), right.upper});
  }
  if (left.lower <= hole.lower + slack_) {
    pieces_.insert(place, {left.lower, clamped(hole.lower, left)});
  }
}

void TimeSet::align(const Grid& grid) {
  for (Interval& piece : pieces_) piece = grid.inside(piece);
  std::erase_if(pieces_, [](Interval piece) { return piece.lower > piece.upper; });
}

double TimeSet::earliest_from(double time) const {
  const auto piece = std::ranges::lower_bound(pieces_, time - slack_, {}, &Interval::upper);
  return piece == pieces_.end() ? HUGE_VAL : clamped(time, *piece);
}

double TimeSet::latest_until(double time) const {
  const auto next = std::ranges::upper_bound(pieces_, time + slack_, {}, &Interval::lower);
  return next == pieces_.begin() ? -HUGE_VAL : clamped(time, *(next - 1));
}

Interval TimeSet::nearest_piece(double time) const {
  const auto next = std::ranges::upper_bound(pieces_, time, {}, &Interval::lower);
  if (next == pieces_.begin()) return *next;
  const Interval before = *(next - 1);
  return next == pieces_.end() || time - before.upper <= next->lower - time ? before : *next;
}

}  // namespace lindley::study_impl
