#include "estimate/derivatives.h"

#include <algorithm>

#include "estimate/curvature.h"
#include "kernel/dispatch.h"
#include "math/jet.h"
#include "math/threads.h"

namespace lps {
namespace {

// Pieces have a fixed length and are added in order, so threads cannot change the rounding.
void add_group(const TermTask& task, Derivatives& out) {
  constexpr std::size_t piece = 8192;
  const std::size_t rows = task.columns.rows;
  if (rows <= piece) {
    out.value += kernels().sum_terms(task, 0, rows, {out.gradient.data(), out.hessian.data()});
    return;
  }
  const Axis size = out.gradient.size();
  Matrix sums = zeros(1 + size + out.hessian.size(), static_cast<Axis>((rows + piece - 1) / piece));
  parallel_for(sums.cols(), [&](std::size_t k) {
    double* own = sums.col(static_cast<Axis>(k)).data();
    *own = kernels().sum_terms(task, k * piece, std::min(rows, (k + 1) * piece),
                               {own + 1, own + 1 + size});
  });
  for (Axis k = 0; k < sums.cols(); ++k) {
    const double* own = sums.col(k).data();
    out.value += *own++;
    for (Axis i = 0; i < size; ++i) out.gradient[i] += *own++;
    for (Axis i = 0; i < out.hessian.size(); ++i) out.hessian(i) += *own++;
  }
}

}  // namespace

TermTask task_for(const TermModel& model, const TermParameters& parameters) {
  bool ordinary = true;
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const bool is_factor = j != kBeta && j != kDelta;
    ordinary &= !is_factor || std::abs(parameters.slots[j].value) <= kLargestParameter;
  }
  return {{}, &model, &parameters, ordinary};
}

Vector terms_by_row(const Terms& terms, const Differentiation& request) {
  Vector all(static_cast<Axis>(terms.room()));
  TermTask task = task_for(request.model, request);
  task.row_terms = all.data();
  for (const TermGroup& group : terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    kernels().sum_values(task, 0, group.rows);
    task.row_terms += group.rows;
  }
  return all.head(static_cast<Axis>(terms.rows()));
}

Derivatives differentiate(const Terms& terms, const Differentiation& request) {
  Inputs moving = 0;
  for (const int direction : request.directions) moving |= only(direction);
  TermTask task = task_for(request.model, request);
  task.segments = plan_segments(request.model, request, moving);
  task.moving = request.effects.begin();
  task.moving_count = request.effects.size();
  task.with_hessian = !request.gradient_only;
  if (request.row_slopes != nullptr) task.row_slopes = request.row_slopes->data();
  task.slope_stride = terms.room();
  const auto size = static_cast<Axis>(request.directions.size() + request.effects.size());
  Derivatives out{0.0, zeros(size), task.with_hessian ? zeros(size, size) : Matrix{}};
  for (const TermGroup& group : terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    add_group(task, out);
    if (task.row_slopes != nullptr) task.row_slopes += group.rows;
  }
  out.value += terms.constant;
  for (Axis i = 0; i < out.hessian.cols(); ++i) {
    for (Axis j = 0; j < i; ++j) out.hessian(i, j) = out.hessian(j, i);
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
