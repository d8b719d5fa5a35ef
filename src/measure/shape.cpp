#include "measure/shape.h"

#include <algorithm>
#include <array>
#include <functional>

namespace lps::measure {
namespace {

using Curve = std::function<Values(const Values&)>;

// Splits each gap between knots into `pieces`, and goes on both ways in steps that grow by
// `growth`, as far as the two limits.
Values scan_points(const Values& knots, int pieces, double growth, double lowest, double highest) {
  const std::size_t n = knots.size();
  if (n < 2) return knots;
  Values out;
  double step = (knots[1] - knots[0]) / pieces;
  for (double u = knots[0]; u > lowest; step *= growth) out.push_back(u -= step);
  std::reverse(out.begin(), out.end());
  for (std::size_t i = 1; i < n; ++i) {
    step = (knots[i] - knots[i - 1]) / pieces;
    for (int j = 0; j < pieces; ++j) out.push_back(knots[i - 1] + j * step);
  }
  out.push_back(knots[n - 1]);
  for (; out.back() < highest; step *= growth) out.push_back(out.back() + step);
  return out;
}

// The rounding error of a log density or log hazard, generously.
double noise(double log_x, double value) {
  return 8.0 * epsilon * (1.0 + std::abs(log_x) + std::abs(value));
}

struct Peak {
  double log_x;
  double height;
};

constexpr std::size_t stencil = 9;

// The top of the polynomial through nine equally spaced values, in steps from the middle one.
// `roughness` is its highest difference, which bounds the error.
Peak polynomial_peak(const double* values, double& roughness) {
  std::array<double, stencil> c{};
  std::copy_n(values, stencil, c.begin());
  for (std::size_t k = 1; k < stencil; ++k) {
    for (std::size_t j = stencil - 1; j >= k; --j)
      c[j] = (c[j] - c[j - 1]) / static_cast<double>(k);
  }
  roughness = std::abs(c.back()) * 40320.0;
  Peak top{0.0, values[stencil / 2]};
  for (int iteration = 0; iteration < 5; ++iteration) {
    double value = c.back();
    double slope = 0.0;
    double bend = 0.0;
    for (std::size_t k = stencil - 1; k-- > 0;) {
      const double offset = top.log_x + 4.0 - static_cast<double>(k);
      bend = bend * offset + 2.0 * slope;
      slope = slope * offset + value;
      value = value * offset + c[k];
    }
    if (!(bend < 0.0 && std::abs(top.log_x - slope / bend) <= 1.0)) break;
    top = {top.log_x - slope / bend, value};
  }
  return top;
}

// Zooms in on a maximum until a polynomial fits the curve. Comparing heights alone would place it
// to only half of the digits.
Peak refine_peak(const Curve& curve, double from, double to) {
  constexpr std::size_t margin = stencil / 2;
  constexpr std::size_t inside = 24;
  Peak peak{0.5 * (from + to), -infinity};
  for (int zoom = 0; zoom < 14; ++zoom) {
    const double step = (to - from) / (inside - 1);
    Values points(inside + 2 * margin);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = from + step * (static_cast<double>(i) - margin);
    }
    const Values values = curve(points);
    const auto best = std::max_element(values.begin() + margin, values.end() - margin);
    const double middle = points[static_cast<std::size_t>(best - values.begin())];
    double roughness = 0.0;
    const Peak top = polynomial_peak(&*(best - margin), roughness);
    peak = {middle + step * top.log_x, top.height};
    const double bend = std::abs(best[-1] - 2.0 * best[0] + best[1]);
    if (roughness <= 256.0 * noise(middle, *best) + 1e-9 * bend) break;
    from = middle - step;
    to = middle + step;
  }
  return peak;
}

}  // namespace

double log_mode(const Distribution& law, const Values& knots) {
  const Tails tails = law.tails();
  if (unbounded_at_zero(tails)) return -infinity;
  if (knots.size() < 2) return undefined;
  const Curve curve = [&](const Values& log_x) { return law.log_pdf(log_x); };
  // A density that barely vanishes at 0 peaks far below the bulk.
  const bool barely = tails.power > 1.0 + tails.slack() && tails.power < 2.0;
  const double depth = std::max(barely ? 2000.0 : 100.0, 40.0 * (knots[1] - knots[0]));
  const Values points = scan_points(knots, 8, 1.5, knots.front() - depth, knots.back());
  const Values values = curve(points);
  Peak best{-infinity, tails.power > 1.0 + tails.slack() ? -infinity : curve({-infinity})[0]};
  const double at_zero = best.height;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (values[i] <= values[i - 1] || values[i] < values[i + 1]) continue;
    const double rounding = tails.exact ? noise(points[i], values[i]) : 1e-7;
    if (std::abs(values[i] - at_zero) <= rounding) continue;
    const Peak peak = refine_peak(curve, points[i - 1], points[i + 1]);
    if (peak.height > best.height) best = peak;
  }
  if (values[0] > best.height + 1e-7) return points[0];
  // Only a transform with a bounded support can leave the density rising to the end.
  if (values.back() > best.height + 1e-7) return law.log_quantile({0.0}, true)[0];
  return best.log_x;
}

HazardShape hazard_shape(const Distribution& law) {
  constexpr double reach = 700.0;
  constexpr double widest_gap = 50.0;
  // The bulk may be wider than the range of doubles, or lie outside it.
  Values knots = bulk_knots(law);
  for (double& knot : knots) knot = std::clamp(knot, -reach, reach);
  knots = tidy_knots(knots);
  if (knots.size() < 2) knots = {-reach, reach};
  for (auto knot = knots.begin(); knot + 1 != knots.end();) {
    const bool wide = knot[1] - knot[0] > widest_gap;
    knot = wide ? knots.insert(knot + 1, 0.5 * (knot[0] + knot[1])) - 1 : knot + 1;
  }
  const auto signed_hazard = [&law](int sign) -> Curve {
    return [&law, sign](const Values& log_x) {
      Values out;
      for (const LogLaw& point : law.at(log_x)) out.push_back(sign * point.hazard);
      return out;
    };
  };
  const Values points = scan_points(knots, 128, 1.01, -reach, reach);
  const Values values = signed_hazard(1)(points);
  const double least_change = law.tails().exact ? 1e-11 : 1e-6;
  HazardShape shape;
  int direction = 0;
  std::size_t extreme = points.size();  // the furthest point of the present rise or fall
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(values[i]) || std::abs(points[i]) > reach) continue;
    if (extreme == points.size()) extreme = i;
    const double change = values[i] - values[extreme];
    if (change * direction > 0.0) {
      extreme = i;
    } else if (std::abs(change) > least_change + 16.0 * noise(points[i], values[i])) {
      if (direction != 0) {
        const Curve curve = signed_hazard(direction);
        const Peak turn = refine_peak(curve, points[extreme - 1], points[extreme + 1]);
        shape.log_turning_points.push_back(turn.log_x);
      }
      direction = change > 0.0 ? 1 : -1;
      if (shape.first_direction == 0) shape.first_direction = direction;
      extreme = i;
    }
  }
  return shape;
}

}  // namespace lps::measure
