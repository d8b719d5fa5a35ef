#include "measure/prediction.h"

#include <algorithm>
#include <numeric>

#include "measure/integrals.h"
#include "measure/moments.h"
#include "measure/rules.h"

namespace lps::measure {
namespace {

// A stretch of log x, whose area under the survival function goes to one of the times.
struct Stretch {
  double from, to;
  std::size_t owner;
};

// The areas between neighbours among `ends`, which ascend, in units of exp(log_unit). Survival
// never rises, so its two ends show any feature that the nodes might miss.
Values areas_between(const Distribution& law, const Values& ends, double log_unit) {
  constexpr std::size_t size = kronrod_size + 2;
  const Rules& rule = rules();
  Values areas(ends.size(), 0.0);
  std::vector<Stretch> open;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (ends[i] > ends[i - 1]) open.push_back({ends[i - 1], ends[i], i});
  }
  // In these units the area from 0 to any of the ends is at least 1.
  for (int round = 0; !open.empty(); ++round) {
    Values points;
    points.reserve(size * open.size());
    for (const Stretch& one : open) {
      for (const double node : rule.nodes)
        points.push_back(one.from + 0.5 * (one.to - one.from) * (1.0 + node));
      points.insert(points.end(), {one.from, one.to});
    }
    const std::vector<LogLaw> values = law.at(points);
    std::vector<Stretch> halves;
    for (std::size_t k = 0; k < open.size(); ++k) {
      const Stretch& one = open[k];
      const LogLaw* at = &values[k * size];
      double kronrod = 0.0;
      double gauss = 0.0;
      for (std::size_t j = 0; j < kronrod_size; ++j) {
        const double height = std::exp(at[j].survival + points[k * size + j] - log_unit);
        kronrod += rule.kronrod[j] * height;
        gauss += rule.gauss[j] * height;
      }
      const double half = 0.5 * (one.to - one.from);
      const double first = at[kronrod_size].survival;
      const bool negligible = first + one.to - log_unit < -40.0;
      const bool gentle = first - at[kronrod_size + 1].survival < 8.0 && half < 4.0;
      const bool agreed = half * std::abs(kronrod - gauss) <= 1e-11 * (1.0 + half * kronrod);
      if (negligible || (gentle && agreed) || std::isnan(kronrod) || round == 50 ||
          open.size() > ends.size() + 4000) {
        areas[one.owner] += half * kronrod;
      } else {
        halves.insert(halves.end(), {{one.from, one.from + half, one.owner},
                                     {one.from + half, one.to, one.owner}});
      }
    }
    open = std::move(halves);
  }
  return areas;
}

// E[min(X, t) | X > given]. Each time adds to the integral up to the one before.
Values restricted_means(const Distribution& law, const Values& at, double given, double log_alive) {
  Values out = at;
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < at.size(); ++i) {
    if (at[i] == infinity) out[i] = given + mean_residual_life(law, given).value;
    if (at[i] > given && at[i] < infinity) order.push_back(i);
  }
  if (order.empty()) return out;
  std::sort(order.begin(), order.end(),
            [&at](std::size_t a, std::size_t b) { return at[a] < at[b]; });
  const double first = given > 0.0 ? given : restricted_mean(law, at[order[0]]).value;
  Values ends{std::log(given > 0.0 ? given : at[order[0]])};
  for (const std::size_t i : order) ends.push_back(std::log(at[i]));
  const Values areas = areas_between(law, ends, log_alive + std::log(first));
  double sum = 1.0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    out[order[k]] = std::min(first * (sum += areas[k + 1]), at[order[k]]);
  }
  return out;
}

Values logs_of(Values values) {
  for (double& one : values) one = std::log(one);
  return values;
}

}  // namespace

Values predict(const Distribution& law, Prediction type, const Values& at, double given) {
  const double log_alive = given > 0.0 ? law.at({std::log(given)})[0].survival : 0.0;
  Values out = at;
  switch (type) {
    case Prediction::quantile:
      for (double& p : out) p = log_alive + std::log1p(-p);
      return law.log_quantile(out, false);
    case Prediction::rmst:
      return logs_of(restricted_means(law, at, given, log_alive));
    case Prediction::mean:
      return Values(at.size(), std::log(given + mean_residual_life(law, given).value));
    case Prediction::mrl:
      for (double& t : out) {
        if (!std::isnan(t))
          t = std::max(given - t, 0.0) + mean_residual_life(law, std::max(t, given)).value;
      }
      return logs_of(out);
    case Prediction::cure:
      return Values(at.size(), std::exp(law.at({infinity})[0].survival - log_alive));
    default:
      break;
  }
  const std::vector<LogLaw> points = law.at(logs_of(at));
  for (std::size_t i = 0; i < at.size(); ++i) {
    out[i] = at[i] < given                ? -infinity
             : type == Prediction::hazard ? points[i].hazard
             : type == Prediction::density
                 ? points[i].pdf - log_alive
                 : std::log(std::max(log_alive - points[i].survival, 0.0));
  }
  return out;
}

}  // namespace lps::measure
