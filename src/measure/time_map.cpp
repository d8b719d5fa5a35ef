#include "measure/time_map.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace lps::measure {
namespace {

using Point = TimeMap::Point;

// H is probed at log x = -680, -679, ..., 680.
constexpr double reach = 680.0;
constexpr std::size_t probe_count = 1361;
constexpr double nudge = 1e-3;
constexpr const char* no_value = "`H` must not return NA or NaN.";

double probe(std::size_t i) { return static_cast<double>(i) - reach; }

Values probe_points(double shift) {
  Values out(probe_count);
  for (std::size_t i = 0; i < probe_count; ++i) out[i] = probe(i) + shift;
  return out;
}

// Whether H is well inside the range of doubles here, and moves as its derivative says.
bool trusted(const Point& here, const Point& nudged) {
  const double slope = (nudged.log_value - here.log_value) / nudge;
  const double stated = 0.5 * (here.elasticity + nudged.elasticity);
  return std::abs(here.log_value) < reach && std::abs(slope / stated - 1.0) < 1e-5;
}

void check_growth(const std::vector<Point>& probes) {
  const auto missing = [](const Point& point) { return std::isnan(point.log_value); };
  if (std::all_of(probes.begin(), probes.end(), missing)) throw std::domain_error(no_value);
  // Rounding can leave an H such as exp(x) - 1 - x ragged below this.
  constexpr double ragged = -25.0;
  for (std::size_t i = 1; i < probe_count; ++i) {
    const double before = probes[i - 1].log_value;
    if (std::isfinite(before) && before > ragged && probes[i].log_value < before - 1e-9) {
      throw std::domain_error("`H` must be increasing.");
    }
  }
  const auto flat = [&](std::size_t a, std::size_t b) {
    return std::abs(probes[a].log_value - probes[b].log_value) < 1e-9;
  };
  if (flat(0, probe_count / 4) || probes.front().log_value == infinity) {
    throw std::domain_error("`H` must start from H(0) = 0.");
  }
  if (flat(3 * probe_count / 4, probe_count - 1) || probes.back().log_value == -infinity) {
    throw std::domain_error("`H` must grow without bound.");
  }
}

Point along_power(const Point& from, double log_x) {
  return {log_x, from.log_value + from.elasticity * (log_x - from.log_x), from.elasticity};
}

}  // namespace

TimeMap::TimeMap(UserTransform user) : user_(std::move(user)) {
  const std::vector<Point> probes = call_user(probe_points(0.0));
  const std::vector<Point> nudged = call_user(probe_points(nudge));
  check_growth(probes);
  std::size_t low = probe_count;
  std::size_t top = 0;
  for (std::size_t i = 1; i < probe_count; ++i) {
    // Two in a row, since rounding noise can pass once by chance.
    if (!trusted(probes[i - 1], nudged[i - 1]) || !trusted(probes[i], nudged[i])) continue;
    low = std::min(low, i - 1);
    top = i;
  }
  if (top > 0) choose_continuations(probes, low, top);
  for (const Point& point : at(probe_points(0.0))) {
    probed_.push_back(probed_.empty() ? point.log_value
                                      : std::max(probed_.back(), point.log_value));
  }
}

void TimeMap::choose_continuations(const std::vector<Point>& probes, std::size_t low,
                                   std::size_t top) {
  low_ = probes[low];
  const double drift = std::abs(probes[low + 1].elasticity - low_.elasticity);
  continued_below_ = drift < 1e-3 * low_.elasticity;
  // A simple fraction within the drift is the limit; it decides borderline divergences.
  const double simple = std::round(120.0 * low_.elasticity) / 120.0;
  if (simple > 0.0 && std::abs(simple - low_.elasticity) <= 2.0 * drift) low_.elasticity = simple;

  top_ = probes[top];
  const std::size_t middle = probe_count / 2;
  const std::size_t halfway = top > middle + 40 ? (top + middle) / 2 : top - 1;
  halfway_ = probe(halfway);
  const bool far = top_.log_x > 300.0 || top_.log_value > 200.0;
  if (far && std::abs(probes[top - 1].elasticity / top_.elasticity - 1.0) < 0.01) {
    const bool slowing = top_.elasticity < 0.75 * probes[halfway].elasticity;
    above_ = slowing ? Growth::logarithmic : Growth::power;
  }
}

std::vector<Point> TimeMap::call_user(const Values& log_x) const {
  if (log_x.empty()) return {};
  Values x(log_x.size());
  std::transform(log_x.begin(), log_x.end(), x.begin(), [](double u) { return std::exp(u); });
  const Values value = user_.value(x);
  const Values derivative = user_.derivative(x);
  std::vector<Point> out(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (value[i] < -1e-10) throw std::domain_error("`H` must not be negative.");
    out[i] = {log_x[i], std::log(value[i] < 0.0 ? 0.0 : value[i]), derivative[i] / value[i] * x[i]};
  }
  return out;
}

std::vector<Point> TimeMap::at(const Values& log_x) const {
  const auto below = [&](double u) { return continued_below_ && u < low_.log_x; };
  const auto above = [&](double u) { return !explodes() && u > top_.log_x; };
  Values direct;
  for (const double u : log_x) {
    if (!below(u) && !above(u)) direct.push_back(u);
  }
  const std::vector<Point> called = call_user(direct);
  auto next = called.begin();
  std::vector<Point> out;
  out.reserve(log_x.size());
  for (const double u : log_x) {
    if (below(u)) {
      out.push_back(along_power(low_, u));
    } else if (!above(u)) {
      out.push_back(*next++);
    } else if (above_ == Growth::power) {
      out.push_back(along_power(top_, u));
    } else {
      const double power = top_.elasticity * top_.log_x;
      out.push_back({u, top_.log_value + power * std::log(u / top_.log_x), power / u});
    }
    // A formula may be undefined beyond the ends of the support.
    double& value = out.back().log_value;
    if (std::isnan(value) && u >= top_.log_x) value = infinity;
    if (std::isnan(value) && u < low_.log_x) value = -infinity;
    if (std::isnan(value)) throw std::domain_error(no_value);
  }
  return out;
}

// Newton's steps in log x, each kept inside a bracket that starts between two probes.
Values TimeMap::solve(const Values& log_value) const {
  const std::size_t n = log_value.size();
  Values out(n);
  Values left(n);
  Values right(n);
  std::vector<std::size_t> open(n);
  for (std::size_t i = 0; i < n; ++i) {
    // The inverse of 0 is where H leaves 0.
    const double target = std::max(log_value[i], std::numeric_limits<double>::lowest());
    const auto above = std::lower_bound(probed_.begin(), probed_.end(), target);
    right[i] = probe(static_cast<std::size_t>(above - probed_.begin()));
    left[i] = right[i] - 1.0;
    out[i] = right[i] - 0.5;
    open[i] = i;
  }
  for (int iteration = 0; iteration < 100 && !open.empty(); ++iteration) {
    Values trial;
    for (const std::size_t i : open) trial.push_back(out[i]);
    const std::vector<Point> points = at(trial);
    std::vector<std::size_t> still_open;
    for (std::size_t j = 0; j < open.size(); ++j) {
      const std::size_t i = open[j];
      const double miss = points[j].log_value - log_value[i];
      (miss < 0.0 || points[j].log_value == -infinity ? left : right)[i] = out[i];
      const double newton = out[i] - miss / points[j].elasticity;
      const bool inside = newton >= left[i] && newton <= right[i] && iteration < 40;
      out[i] = inside ? newton : 0.5 * (left[i] + right[i]);
      const bool converged = inside && std::abs(miss) < 1e-10;
      if (!converged && out[i] != trial[j]) still_open.push_back(i);
    }
    open = std::move(still_open);
  }
  return out;
}

// Whether the support ends where H turns to 0 or to infinity. It does not if H merely leaves the
// doubles, or breaks off in a steady climb at some hundreds, where a density underflows.
bool TimeMap::is_true_end(double log_x, bool last) const {
  const std::vector<Point> inside = at({log_x + (last ? -1e-12 : 1e-12), log_x - 1e-6});
  const double level = inside[0].log_value;
  const bool breaks_off = last && level > 6.1 && level - inside[1].log_value < 0.01;
  return std::abs(log_x) <= reach && std::abs(level) <= reach && !breaks_off;
}

Values TimeMap::inverse(const Values& log_value) const {
  Values out(log_value.size());
  Values direct;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const double v = log_value[i];
    if (continued_below_ && v < low_.log_value) {
      out[i] = low_.log_x + (v - low_.log_value) / low_.elasticity;
    } else if (!explodes() && v > top_.log_value) {
      const double run = (v - top_.log_value) / top_.elasticity;
      out[i] = above_ == Growth::power ? top_.log_x + run : top_.log_x * std::exp(run / top_.log_x);
    } else {
      direct.push_back(user_.inverse ? std::exp(v) : v);
      places.push_back(i);
    }
  }
  if (direct.empty()) return out;
  const Values found = user_.inverse ? user_.inverse(direct) : solve(direct);
  for (std::size_t j = 0; j < found.size(); ++j) {
    out[places[j]] = user_.inverse ? std::log(found[j]) : found[j];
  }
  for (std::size_t j = 0; j < found.size() && !user_.inverse; ++j) {
    if (std::isinf(direct[j]) && !is_true_end(found[j], direct[j] > 0.0))
      out[places[j]] = direct[j];
  }
  return out;
}

}  // namespace lps::measure
