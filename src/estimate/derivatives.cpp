#include "estimate/derivatives.h"

#include <algorithm>

#include "estimate/curvature.h"
#include "kernel/dispatch.h"
#include "math/jet.h"
#include "math/threads.h"

namespace lps {
namespace {

template <int N>
using Picked = std::array<int, N>;  // ascending; -1 pads the end

template <int N>
Jet<double, N> along(const Curve& x, std::size_t slot, const Picked<N>& picked) {
  Jet<double, N> y{x.value, {}, {}};
  for (int i = 0; i < N; ++i) {
    if (picked[i] != static_cast<int>(slot)) continue;
    y.first[i] = x.first[0];
    y.second[pair_index(i, i)] = x.second[0];
  }
  return y;
}

// It has no columns yet, and no effect moves.
template <int N>
TermTask<N> task_for(const Differentiation& request, const Picked<N>& picked) {
  TermTask<N> task{{}, request.model, {}, nullptr, 0, true};
  for (std::size_t slot = 0; slot < kSlots; ++slot)
    task.parameters.slots[slot] = along<N>(request.slots[slot], slot, picked);
  task.parameters.log_odds = along<N>(request.odds_by_beta, kBeta, picked) +
                             along<N>(request.odds_by_alpha, kAlpha, picked);
  task.parameters.log_scale = along<N>(request.log_scale, kScale, picked);
  task.parameters.tilt = along<N>(request.tilt, kAlpha, picked);
  task.ordinary = is_ordinary(task.parameters);
  task.two_effects = !request.gradient_only;
  return task;
}

using EffectTotals = ShortList<double, 64>;

// Pieces have a fixed length and are added in order, so threads cannot change the rounding.
template <int N>
Jet<double, N> sum_groups(const Terms& terms, TermTask<N>& task, EffectTotals& by_effect) {
  constexpr std::size_t piece = 8192;
  const std::size_t p = task.moving_count;
  const auto kernel = [] {
    if constexpr (N == 2) {
      return kernels().sum_terms2;
    } else {
      return kernels().sum_terms3;
    }
  }();
  const auto sum_piece = [&](std::size_t k, auto* effect_sums) {
    TermSum<N> sum{{}, effect_sums, effect_sums + p, effect_sums + p * (1 + N)};
    kernel(task, k * piece, std::min(task.columns.rows, (k + 1) * piece), sum);
    return sum.total;
  };
  const std::size_t width = by_effect.size();
  Jet<double, N> total{};
  for (const TermGroup& group : terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    const std::size_t pieces = (task.columns.rows + piece - 1) / piece;
    if (pieces == 1) {
      total = total + sum_piece(0, by_effect.begin());
    } else {
      std::vector<Jet<double, N>> totals(pieces);
      std::vector<double> parts(pieces * width);
      parallel_for(pieces,
                   [&](std::size_t k) { totals[k] = sum_piece(k, parts.data() + k * width); });
      for (std::size_t k = 0; k < pieces; ++k) {
        total = total + totals[k];
        for (std::size_t i = 0; i < width; ++i) by_effect[i] += parts[k * width + i];
      }
    }
    for (double*& slopes : task.row_slopes) slopes += slopes != nullptr ? group.rows : 0;
  }
  return total;
}

// One pass over the data, which gives the derivatives among N directions and the effects on those.
// `places` are their positions among the request's directions.
template <int N>
void sweep(const Terms& terms, const Differentiation& request, const Picked<N>& places,
           Derivatives& out) {
  Picked<N> picked{};
  for (int i = 0; i < N; ++i) picked[i] = places[i] < 0 ? -1 : request.directions[places[i]];
  ShortList<MovingEffect> moving(request.effects.size());
  ShortList<Axis> rows(request.effects.size());
  for (std::size_t k = 0; k < request.effects.size(); ++k) {
    const std::size_t e = request.effects[k];
    const auto found = std::find(picked.begin(), picked.end(), request.model.targets[e]);
    if (found == picked.end()) continue;
    moving.push_back({e, static_cast<int>(found - picked.begin())});
    rows.push_back(static_cast<Axis>(request.directions.size() + k));
  }
  const std::size_t p = moving.size();
  TermTask<N> task = task_for<N>(request, picked);
  task.moving = moving.begin();
  task.moving_count = p;
  for (int i = 0; i < N && places[i] >= 0 && request.row_slopes != nullptr; ++i)
    task.row_slopes[i] = request.row_slopes->col(places[i]).data();
  EffectTotals by_effect(p * (1 + N + p), 0.0);
  const Jet<double, N> total = sum_groups(terms, task, by_effect);

  const auto set = [&out](Axis i, Axis j, double second) {
    out.hessian(i, j) = out.hessian(j, i) = second;
  };
  for (int i = 0; i < N && places[i] >= 0; ++i) {
    out.gradient[places[i]] = total.first[i];
    for (int j = 0; j <= i; ++j) set(places[i], places[j], total.second[pair_index(i, j)]);
    for (std::size_t e = 0; e < p; ++e) set(rows[e], places[i], by_effect[p + e * N + i]);
  }
  for (std::size_t e = 0; e < p; ++e) {
    out.gradient[rows[e]] = by_effect[e];
    for (std::size_t f = 0; f <= e; ++f) set(rows[e], rows[f], by_effect[p * (1 + N) + e * p + f]);
  }
  out.value = total.value + terms.constant;
}

}  // namespace

Vector terms_by_row(const Terms& terms, const Differentiation& request) {
  Vector all(static_cast<Axis>(terms.room()));
  TermTask<2> task = task_for<2>(request, {-1, -1});
  task.row_terms = all.data();
  for (const TermGroup& group : terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    kernels().sum_values(task, 0, group.rows);
    task.row_terms += group.rows;
  }
  return all.head(static_cast<Axis>(terms.rows()));
}

// The kernels carry two or three directions. More are taken in triples that cover every pair.
Derivatives differentiate(const Terms& terms, const Differentiation& request) {
  const int count = static_cast<int>(request.directions.size());
  const auto size = static_cast<Axis>(count + request.effects.size());
  Derivatives out{0.0, zeros(size), zeros(size, size)};
  if (count <= 2) {
    sweep<2>(terms, request, {count > 0 ? 0 : -1, count > 1 ? 1 : -1}, out);
    return out;
  }
  if (request.gradient_only) {
    for (int i = 0; i < count; i += 3) {
      const int first = std::min(i, count - 3);
      sweep<3>(terms, request, {first, first + 1, first + 2}, out);
    }
    return out;
  }
  bool covered[kScale + 1][kScale + 1] = {};
  const auto new_pairs = [&covered](int i, int j, int k) {
    return k == i || k == j ? -1 : (covered[i][k] ? 0 : 1) + (covered[j][k] ? 0 : 1);
  };
  for (int i = 0; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      if (covered[i][j]) continue;
      int third = 0;
      for (int k = 1; k < count; ++k)
        third = new_pairs(i, j, k) > new_pairs(i, j, third) ? k : third;
      for (const int a : {i, j, third}) covered[a][i] = covered[a][j] = covered[a][third] = true;
      Picked<3> picked{i, j, third};
      std::sort(picked.begin(), picked.end());
      sweep<3>(terms, request, picked, out);
    }
  }
  return out;
}

Derivatives differentiate(const Terms& terms, const Member& member,
                          const std::vector<int>& directions) {
  const double edge = member.choices.series_row().edge;
  const double eta_slope = std::exp(edge * member.eta);
  const double inverse = 1.0 / member.beta;
  Differentiation request;
  Active active{};
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const double value = member.*kParameters[j].field;
    request.slots[j] = {value, {1.0}, {0.0}};
    active[j] = value != kParameters[j].off;
  }
  for (const int direction : directions) {
    request.directions.push_back(direction);
    active.at(static_cast<std::size_t>(direction)) = true;
  }
  request.model.plan = make_plan(member.choices, active);
  request.slots[kBeta] = {member.log_beta, {inverse}, {-inverse * inverse}};
  request.slots[kLambda] = {member.eta, {eta_slope}, {edge * eta_slope * eta_slope}};
  request.odds_by_beta = request.slots[kBeta] * -member.choices.delta_power();
  return differentiate(terms, request);
}

}  // namespace lps
