#include "estimate/simplex.h"

#include <R_ext/Applic.h>
#include <R_ext/Memory.h>

#include <cmath>
#include <exception>
#include <vector>

namespace lps {
namespace {

// nmmin()'s first step is a tenth of the largest coordinate, so from here it is 1.
constexpr double kSimplexOrigin = 10.0;

struct SimplexTask {
  const Height& height;
  const Vector& start;
  const Axes& axes;
  double size;
  double first;  // the height at the start
  std::exception_ptr thrown;

  [[nodiscard]] Vector point(const double* coordinates) const {
    Vector at = start;
    for (const Axis axis : axes) at[axis] += size * (*coordinates++ - kSimplexOrigin);
    return at;
  }
};

// nmmin()'s tolerance is a share of the first loss. That is 1 here, and the asinh makes it a share
// of the present height instead. No exception may cross R's C frames: it waits, while a constant
// loss ends the search.
double simplex_loss(int /*count*/, double* coordinates, void* data) noexcept {
  auto& task = *static_cast<SimplexTask*>(data);
  if (task.thrown) return 1.0;
  try {
    const Vector at = task.point(coordinates);
    if (at == task.start) return 1.0;
    return 1.0 + std::asinh(task.first) - std::asinh(task.height(at));
  } catch (...) {
    task.thrown = std::current_exception();
    return 1.0;
  }
}

}  // namespace

Vector simplex_climb(const Height& height, const Vector& start, const Axes& axes, double size,
                     double tolerance) {
  SimplexTask task{height, start, axes, size, height(start), nullptr};
  if (axes.empty() || !std::isfinite(task.first)) return start;
  const auto count = static_cast<int>(axes.size());
  std::vector<double> from(axes.size(), kSimplexOrigin);
  std::vector<double> best = from;
  double least = 0.0;
  int failed = 0;
  int calls = 0;
  const void* memory = vmaxget();
  nmmin(count, from.data(), best.data(), &least, simplex_loss, &failed, -HUGE_VAL, tolerance, &task,
        1.0, 0.5, 2.0, 0, &calls, 200 * count);
  vmaxset(memory);
  if (task.thrown) std::rethrow_exception(task.thrown);
  return task.point(best.data());
}

}  // namespace lps
