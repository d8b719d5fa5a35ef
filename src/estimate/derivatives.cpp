#include "estimate/derivatives.h"

#include <algorithm>

#include "kernel/dispatch.h"
#include "kernel/term_evaluator.h"
#include "math/threads.h"

namespace lps {
namespace {

template <int N>
using Picked = std::array<int, N>;  // ascending directions; -1 pads the end

template <int N>
Jet<double, N> project(const Dual& x, const Picked<N>& picked) {
  Jet<double, N> y{x.value, {}, {}};
  for (int i = 0; i < N && picked[i] >= 0; ++i) {
    y.first[i] = x.first[picked[i]];
    for (int j = 0; j <= i; ++j) {
      y.second[pair_index(i, j)] = x.second[pair_index(picked[i], picked[j])];
    }
  }
  return y;
}

// Pieces have a fixed length and are added in order, so threads cannot change the rounding.
template <int N>
Jet<double, N> sum_groups(const Terms& terms, TermTask<N> task, std::vector<double>& by_effect) {
  constexpr std::size_t piece = 8192;
  const std::size_t p = terms.effects;
  const auto kernel = [] {
    if constexpr (N == 2) {
      return kernels().sum_terms2;
    } else {
      return kernels().sum_terms3;
    }
  }();
  const auto sum_piece = [&](std::size_t k, std::vector<double>& sums, std::size_t first) {
    double* effect_sums = sums.data() + first;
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
      total = total + sum_piece(0, by_effect, 0);
      continue;
    }
    std::vector<Jet<double, N>> totals(pieces);
    std::vector<double> parts(pieces * width);
    parallel_for(pieces, [&](std::size_t k) { totals[k] = sum_piece(k, parts, k * width); });
    for (std::size_t k = 0; k < pieces; ++k) {
      total = total + totals[k];
      for (std::size_t i = 0; i < width; ++i) by_effect[i] += parts[k * width + i];
    }
  }
  return total;
}

// One pass over the data, which gives the derivatives among N directions and the effects.
template <int N>
double sweep(const Terms& terms, const Differentiation& request, const Picked<N>& picked,
             double* gradient, double* hessian) {
  const TermParameters<Dual>& given = request.parameters;
  const std::size_t p = terms.effects;
  const auto shift = std::find(picked.begin(), picked.end(), request.shift);
  const bool with_effects = p > 0 && shift != picked.end();
  const double largest =
      std::max({given.alpha.value, std::abs(given.eta.value), given.m.value, given.gamma.value});
  const TermTask<N> task{
      {},
      request.plan,
      convert_each<Jet<double, N>>(given, [&](const Dual& x) { return project<N>(x, picked); }),
      request.centre,
      request.effects,
      p,
      with_effects ? static_cast<int>(shift - picked.begin()) : -1,
      largest <= kLargestParameter};
  std::vector<double> by_effect(p * (1 + N + p));
  const Jet<double, N> total = sum_groups(terms, task, by_effect);

  const std::size_t size = kParameterCount + p;
  const auto set = [&](std::size_t i, std::size_t j, double second) {
    hessian[i * size + j] = hessian[j * size + i] = second;
  };
  for (int i = 0; i < N && picked[i] >= 0 && picked[i] != kShiftDirection; ++i) {
    gradient[picked[i]] = total.first[i];
    for (int j = 0; j <= i; ++j) set(picked[i], picked[j], total.second[pair_index(i, j)]);
    for (std::size_t e = 0; e < p && with_effects; ++e) {
      set(kParameterCount + e, picked[i], by_effect[p + e * N + i]);
    }
  }
  for (std::size_t e = 0; e < p && with_effects; ++e) {
    gradient[kParameterCount + e] = by_effect[e];
    for (std::size_t f = 0; f <= e; ++f) {
      set(kParameterCount + e, kParameterCount + f, by_effect[p * (1 + N) + e * p + f]);
    }
  }
  return total.value + terms.constant;
}

}  // namespace

Dual function_of(int direction, double value, double slope, double curvature) {
  Dual x{value, {}, {}};
  x.first[direction] = slope;
  x.second[pair_index(direction, direction)] = curvature;
  return x;
}

// The kernels carry two or three directions. More are taken in triples that cover every pair.
double differentiate(const Terms& terms, const Differentiation& request, double* gradient,
                     double* hessian) {
  const std::vector<int>& all = request.directions;
  const int count = static_cast<int>(all.size());
  if (count <= 2) {
    return sweep<2>(terms, request, {count > 0 ? all[0] : -1, count > 1 ? all[1] : -1}, gradient,
                    hessian);
  }
  bool covered[kDirections][kDirections] = {};
  const auto new_pairs = [&covered](int i, int j, int k) {
    return k == i || k == j ? -1 : (covered[i][k] ? 0 : 1) + (covered[j][k] ? 0 : 1);
  };
  double total = 0.0;
  for (int i = 0; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      if (covered[i][j]) continue;
      int third = 0;
      for (int k = 1; k < count; ++k)
        third = new_pairs(i, j, k) > new_pairs(i, j, third) ? k : third;
      for (const int a : {i, j, third}) covered[a][i] = covered[a][j] = covered[a][third] = true;
      Picked<3> picked{all[i], all[j], all[third]};
      std::sort(picked.begin(), picked.end());
      total = sweep<3>(terms, request, picked, gradient, hessian);
    }
  }
  return total;
}

Differentiation in_natural_parameters(const Member& member, const std::vector<int>& directions) {
  const auto itself = [](Parameter parameter, double x) {
    return function_of(static_cast<int>(parameter), x, 1.0, 0.0);
  };
  const auto moves = [&directions](Parameter parameter) {
    return std::count(directions.begin(), directions.end(), static_cast<int>(parameter)) > 0;
  };
  const double edge = series_row(member.choices.series).edge;
  const double eta_slope = std::exp(edge * member.eta);
  const double inverse = 1.0 / member.beta;
  const Dual log_beta = function_of(kBeta, member.log_beta, inverse, -inverse * inverse);
  const Active active = active_in(member);
  Differentiation request;
  request.plan =
      make_plan(member.choices, {active.eta || moves(kLambda), active.m || moves(kM),
                                 active.gamma || moves(kGamma), active.kappa || moves(kKappa)});
  request.parameters = {log_beta,
                        itself(kAlpha, member.alpha),
                        itself(kDelta, member.delta),
                        -log_beta,
                        function_of(kLambda, member.eta, eta_slope, edge * eta_slope * eta_slope),
                        itself(kM, member.m),
                        itself(kGamma, member.gamma),
                        itself(kKappa, member.kappa)};
  request.directions = directions;
  return request;
}

}  // namespace lps
