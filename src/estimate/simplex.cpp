#include "estimate/simplex.h"

#include <cmath>
#include <utility>

namespace lps {
namespace {

struct Corner {
  Vector at;
  double value;
};

bool lower(const Corner& a, const Corner& b) { return a.value < b.value; }

}  // namespace

Vector simplex_climb(const Height& height, const Vector& start, const Axes& axes, double size,
                     double tolerance) {
  std::size_t used = 0;
  const auto corner_at = [&](Vector at) {
    ++used;
    const double value = height(at);
    return Corner{std::move(at), value};
  };
  std::vector<Corner> corners{corner_at(start)};
  for (const Axis axis : axes)
    corners.push_back(corner_at(start + size * Vector::Unit(start.size(), axis)));
  while (true) {
    // The worst goes to the front, and the best to the back.
    std::iter_swap(corners.begin(), std::min_element(corners.begin(), corners.end(), lower));
    std::iter_swap(corners.end() - 1, std::max_element(corners.begin(), corners.end(), lower));
    Corner& worst = corners.front();
    const Corner& best = corners.back();
    if (used > 200 * axes.size() ||
        !(best.value - worst.value > tolerance * (1.0 + std::abs(best.value)))) {
      return best.at;
    }
    Vector away = Vector::Zero(start.size());
    for (const Corner& corner : corners) away += corner.at - worst.at;
    away /= static_cast<double>(axes.size());
    const auto beyond = [&](double share) { return corner_at(worst.at + share * away); };

    Corner next = beyond(2.0);
    if (next.value > best.value) {
      next = std::max(next, beyond(3.0), lower);
    } else if (next.value <= std::min_element(corners.begin() + 1, corners.end(), lower)->value) {
      next = std::max(next, beyond(next.value > worst.value ? 1.5 : 0.5), lower);
    }
    if (next.value > worst.value) {
      worst = std::move(next);
      continue;
    }
    for (std::size_t i = 0; i < axes.size(); ++i)
      corners[i] = corner_at(0.5 * (corners[i].at + best.at));
  }
}

}  // namespace lps
