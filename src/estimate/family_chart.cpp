// From coordinates to the variables that the kernels differentiate in, and to working parameters.
//
// The kernels' variables are the slots and the effects of the centred covariates. A slot is in
// working form, or is the number itself if it has a boundary at 0; beta's holds log t at the centre
// of log x, a free delta's is over beta^r, and a rate alpha is per that centre's time.
#include "estimate/family_chart.h"

#include <cmath>

#include "estimate/curvature.h"
#include "family/registry.h"

namespace lps {

// The Duals' directions are the slots' coordinates, and the mean of the main effect.
struct FamilyChart::Variables {
  std::array<Dual, kSlots> slots{};
  std::array<Dual, kSlots> gains;  // on the free effects that add to the slot, if it is `gained`
  std::array<bool, kSlots> gained{};
  Vector effects;
  Dual log_scale;  // if the rows share one

  [[nodiscard]] const Dual& along(int direction) const {
    return direction == kScale ? log_scale : slots[direction];
  }
};

namespace {

// Makes x, which is 0, a function of one slot's variable. A Dual is large, and slow to copy.
void make_function(Dual& x, std::size_t slot, double value, double slope, double curvature) {
  const int i = static_cast<int>(slot);
  x.value = value;
  x.first[i] = slope;
  x.second[pair_index(i, i)] = curvature;
}

Dual function_of(std::size_t slot, double value, double slope, double curvature) {
  Dual x{};
  make_function(x, slot, value, slope, curvature);
  return x;
}

// log(-log(cure)), from the logit.
Dual loglog_of(const Dual& logit) {
  if (logit.value == -kInfinity) return {kInfinity, {}, {}};
  return logit.value > 40.0 ? -logit : log(log1p_exp(-logit));
}

Dual variable(std::size_t slot, double x) { return function_of(slot, x, 1.0, 0.0); }

Dual exponential(std::size_t slot, double x) {
  const double e = std::exp(x);
  return function_of(slot, e, e, e);
}

struct ReadClock {
  template <class Clock>
  static void run(const Dual& log_x, const Dual& alpha, Dual& log_h) {
    log_h = Clock::at(log_x, alpha).log_h;
  }
};

// About how far log t must move to keep the median in place, under a log hazard or odds ratio.
Dual offset_for_ratio(const Model& model, const Dual& level) {
  const BaselineRow& baseline = model.choices.baseline_row();
  const bool reversed = model.choices.clock_row().reversed;
  const Dual towards_late = reversed ? level : -level;
  if (baseline.late == Decay::lognormal)
    return log1p_exp(towards_late + 1.0) * 0.3 - log1p_exp(1.0 - towards_late) * 0.3;
  if (baseline.late == Decay::power || (model.regression.effect == Effect::hazard && !reversed)) {
    return towards_late;
  }
  return value(towards_late) < -40.0 ? towards_late - std::log(kLog2)
                                     : log(log1p_exp(towards_late) * (1.0 / kLog2));
}

}  // namespace

// Beta's slot less log beta.
template <class T>
T FamilyChart::tilt(const T& log_alpha) const {
  const ClockRow& clock = model_.choices.clock_row();
  if (clock.alpha_is_rate || centre_ == 0.0) return T{} + centre_;
  return exp(log_alpha) * (clock.reversed ? -centre_ : centre_);
}

FamilyChart::Variables FamilyChart::chart(const Vector& at, bool for_kernels) const {
  Variables chart;
  std::array<Dual, kSlots>& slots = chart.slots;
  double level = 0.0;
  for (Axis axis = kFirstEffect; axis < at.size(); ++axis) {
    if (owner(axis) == kLevel) level += at[axis] * offset_of(axis);
  }
  make_function(slots[kLevel], kLevel, level, 1.0, 0.0);
  for (std::size_t slot = 0; slot < kLevel; ++slot) {
    const double x = at[static_cast<Axis>(slot)];
    const bool stretched = slot == kLambda
                               ? stretched_eta_
                               : slot == kCure && model_.regression.cure == Cure::nonmixture;
    if (stretched) {
      const double sinh = std::sinh(x);
      const double cosh = std::cosh(x);
      make_function(slots[slot], slot, sinh, cosh, sinh);
      chart.gained[slot] =
          has_covariates_[slot] && (slot != kCure || kernel_link() == CureLink::logit);
      if (chart.gained[slot]) chart.gains[slot] = function_of(slot, cosh, sinh, cosh);
    } else if (has_boundary_[slot]) {
      const double grown = std::exp(x);
      make_function(slots[slot], slot, std::expm1(x), grown, grown);
    } else {
      make_function(slots[slot], slot, x, 1.0, 0.0);
    }
  }
  if (kernel_link() == CureLink::loglog) slots[kCure] = loglog_of(slots[kCure]);
  if (model_.choices.clock_row().alpha_is_rate) {
    if (!free_[kAlpha]) slots[kAlpha].value += centre_;
    if (free_[kAlpha] && model_.regression.effect == Effect::time) {
      slots[kAlpha] = has_boundary_[kAlpha] ? slots[kAlpha] * exp(slots[kLevel])
                                            : slots[kAlpha] + slots[kLevel];
    }
  }
  chart_beta(at, chart);
  if (for_kernels && model_.shared != Shared::beta) share_scale(chart);
  // Where covariates move beta, delta's slot is over beta as it stands now.
  if (delta_is_over_beta() && has_covariates_[kBeta]) {
    const Dual moved = (slots[kBeta] - slots[kBeta].value) * model_.choices.delta_power();
    slots[kDelta] = has_boundary_[kDelta] ? slots[kDelta] * exp(moved) : slots[kDelta] + moved;
  }
  chart.effects = at.tail(at.size() - kFirstEffect);
  for (const Axis axis : model_.free) {
    if (axis < kFirstEffect || !chart.gained[owner(axis)]) continue;
    chart.effects[axis - kFirstEffect] *= chart.gains[owner(axis)].value;
  }
  return chart;
}

void FamilyChart::chart_beta(const Vector& at, Variables& chart) const {
  Dual& beta = chart.slots[kBeta];
  Dual& alpha = chart.slots[kAlpha];
  const Dual& level = chart.slots[kLevel];
  const Effect effect = model_.regression.effect;
  if (free_[kBeta] && (effect == Effect::hazard || effect == Effect::odds)) {
    beta = beta + offset_for_ratio(model_, level);
  }
  if (model_.nears_lognormal) {
    // log t has a mean near log kappa, and a spread of 1 / sqrt(kappa), or 1 / kappa if that is
    // more.
    const Dual log_kappa = variable(kKappa, at[kKappa]);
    const Dual half = (log1p_exp(log_kappa) - kLog2) * 0.5;
    const Dual log_spread = half - log_kappa;
    // An effect on kappa moves the mean of log t too, so it is in the same unit for a large kappa.
    chart.gained[kKappa] = has_covariates_[kKappa];
    if (chart.gained[kKappa]) chart.gains[kKappa] = exp(-half);
    chart.gained[kBeta] = true;
    chart.gains[kBeta] = exp(log_spread);
    if (free_[kAlpha]) alpha = alpha + log_spread;
    if (free_[kBeta]) beta = log_kappa + beta * chart.gains[kBeta];
  }
  if (!free_[kBeta]) {
    beta = beta + tilt(alpha);
  } else if (effect == Effect::time || centre_ != spread_.centre ||
             model_.choices.clock_row().alpha_is_rate) {
    const Dual log_x = (spread_.centre - centre_) - (effect == Effect::time ? level : Dual{});
    Dual log_h{};
    with_item<ReadClock>(Clocks{}, model_.choices.clock, log_x,
                         has_boundary_[kAlpha] ? alpha : exp(alpha), log_h);
    beta = beta - log_h;
  }
}

// The scale takes over from beta, whose slot keeps only the log t at which the curves cross.
void FamilyChart::share_scale(Variables& chart) const {
  std::array<Dual, kSlots>& slots = chart.slots;
  if (!free_[kDelta] && slots[kDelta].value > -kInfinity)
    slots[kDelta] =
        slots[kDelta] - (slots[kBeta] - tilt(slots[kAlpha])) * model_.choices.delta_power();
  const Dual crossing = model_.crossing(slots[kKappa]);
  chart.log_scale = (slots[kBeta] - crossing) * exp(-slots[kAlpha]) *
                    (model_.choices.clock_row().reversed ? 1.0 : -1.0);
  slots[kBeta] = crossing;
}

// At the centre of the covariates. On a boundary the value is -Inf, and the derivatives are 0.
std::array<Dual, kFirstEffect> FamilyChart::working_slots(const Vector& at,
                                                          const Variables& chart) const {
  std::array<Dual, kFirstEffect> working;
  std::copy_n(chart.slots.begin(), kFirstEffect, working.begin());
  working[kBeta] = working[kBeta] - tilt(chart.slots[kAlpha]);
  if (free_[kDelta] && has_covariates_[kBeta]) {
    working[kDelta] =
        has_boundary_[kDelta] ? exponential(kDelta, at[kDelta]) : variable(kDelta, at[kDelta]);
    if (has_boundary_[kDelta]) working[kDelta].value = std::expm1(at[kDelta]);
  }
  for (std::size_t slot = 0; slot < kLevel; ++slot) {
    if (!has_boundary_[slot]) continue;
    const double x = working[slot].value;
    working[slot] = x > 0.0 ? log_with_value(working[slot], std::log(x)) : Dual{-kInfinity, {}, {}};
  }
  if (model_.choices.clock_row().alpha_is_rate) working[kAlpha].value -= centre_;
  if (free_[kDelta] && working[kDelta].value > -kInfinity)
    working[kDelta] = working[kDelta] + working[kBeta] * model_.choices.delta_power();
  if (model_.regression.cure_link != kernel_link()) working[kCure] = loglog_of(working[kCure]);
  return working;
}

Vector FamilyChart::to_working(const Vector& at) const {
  const Variables here = chart(at);
  const auto slots = working_slots(at, here);
  Vector working = model_.held;
  for (const Axis axis : model_.free) {
    working[axis] = axis < kFirstEffect ? slots[axis].value
                                        : here.effects[axis - kFirstEffect] /
                                              covariates_.scale[axis - kFirstEffect];
  }
  for (Axis axis = kFirstEffect; axis < at.size(); ++axis) {
    if (owner(axis) != kLevel)
      working[owner(axis)] -= working[axis] * covariates_.centre[axis - kFirstEffect];
  }
  return working;
}

Matrix FamilyChart::working_jacobian(const Vector& at) const {
  const Variables here = chart(at);
  const auto slots = working_slots(at, here);
  Matrix jacobian = Matrix::Zero(at.size(), at.size());
  for (const Axis row : model_.free) {
    const Axis slot = owner(row);
    if (row >= kFirstEffect) {
      const double scale = covariates_.scale[row - kFirstEffect];
      jacobian(row, row) = (here.gained[slot] ? here.gains[slot].value : 1.0) / scale;
      for (Axis j = 0; j < kFirstEffect && here.gained[slot]; ++j) {
        jacobian(row, j) = at[row] * here.gains[slot].first[j] / scale;
      }
      if (slot != kLevel)
        jacobian.row(slot) -= covariates_.centre[row - kFirstEffect] * jacobian.row(row);
      continue;
    }
    for (Axis j = 0; j < at.size(); ++j) {
      if (j < kFirstEffect) jacobian(row, j) = slots[row].first[j];
      if (j >= kFirstEffect && owner(j) == kLevel)
        jacobian(row, j) = slots[row].first[kLevel] * offset_of(j);
    }
  }
  return jacobian;
}

Vector FamilyChart::from_working(Vector working) const {
  for (Axis axis = 0; axis < working.size(); ++axis) {
    if (!contains(model_.free, axis)) working[axis] = model_.held[axis];
  }
  Vector at = working;
  for (Axis axis = kFirstEffect; axis < at.size(); ++axis) {
    at[axis] *= covariates_.scale[axis - kFirstEffect];
    if (owner(axis) != kLevel) at[owner(axis)] += at[axis] * offset_of(axis);
  }
  const Vector centred = at;
  if (stretched_eta_) at[kLambda] = std::asinh(at[kLambda]);
  at[kCure] = cure_logit(model_.regression.cure_link, at[kCure]);
  if (model_.regression.cure == Cure::nonmixture) at[kCure] = std::asinh(at[kCure]);
  if (has_boundary_[kCure]) at[kCure] = log1p_exp(at[kCure]);
  for (const Axis axis : model_.free) {
    if (axis == kBeta || axis == kAlpha || axis == kDelta) {
      at[axis] = has_boundary_[axis] ? kLog2 : 0.0;
    }
  }
  at = clamp(at);
  const Variables first = chart(at);
  for (const Axis axis : model_.free) {
    if (axis >= kFirstEffect && first.gained[owner(axis)])
      at[axis] /= first.gains[owner(axis)].value;
  }
  // Each working value is linear in its own coordinate, or in log z, once those before it are set.
  for (const Axis axis : std::array<Axis, 3>{kAlpha, kBeta, kDelta}) {
    if (!free_[axis]) continue;
    const Dual now = working_slots(at, chart(at))[axis];
    const double gap = centred[axis] - now.value;
    at[axis] = has_boundary_[axis] ? log1p_exp(gap) : gap / now.first[axis];
    if (axis == kAlpha) at = clamp(at);
  }
  // A start at a cure of 0, say, where the region has no edge to hold it.
  for (const Axis axis : model_.free)
    at[axis] = std::isinf(at[axis]) ? std::copysign(100.0, at[axis]) : at[axis];
  return clamp(at);
}

void FamilyChart::fill_request(const Variables& chart, const Axes& moving,
                               Differentiation& request) const {
  TermModel& model = request.model;
  std::array<bool, kSlots> moves{};
  for (const Axis axis : moving) {
    if (axis < kFirstEffect || owner(axis) == kLevel) moves[owner(axis)] = true;
    if (axis >= kFirstEffect)
      request.effects.push_back(static_cast<std::size_t>(axis - kFirstEffect));
  }
  for (const std::size_t e : request.effects) model.varies[covariates_.targets[e]] = true;
  std::array<bool, kSlots> wanted = model.varies;
  for (std::size_t e = 0; e < covariates_.targets.size(); ++e) {
    model.varies[covariates_.targets[e]] |= chart.effects[static_cast<Axis>(e)] != 0.0;
  }
  for (std::size_t j = 0; j < kSlots; ++j) {
    for (std::size_t slot = 0; slot < kSlots && moves[j]; ++slot)
      wanted[slot] |= chart.slots[slot].first[j] != 0.0;
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (wanted[slot]) request.directions.push_back(static_cast<int>(slot));
  }
  model.scaled = model_.shared != Shared::beta;
  if (model.scaled) {
    request.log_scale = {chart.log_scale.value, {1.0}, {0.0}};
    if (!moving.empty()) request.directions.push_back(kScale);
  }

  // On its boundary, a slot is 0 where its working form is infinite.
  const auto on = [&](std::size_t slot, double off) {
    const double x = chart.slots[slot].value;
    if (off != 0.0 && !has_boundary_[slot]) return !std::isinf(x);
    return wanted[slot] || model.varies[slot] || x != 0.0;
  };
  model.regression = model_.regression;
  model.regression.cure_link = kernel_link();
  if (model.regression.cure == Cure::mixture && !on(kCure, -kInfinity)) {
    model.regression.cure = Cure::none;
  }
  model.plan = with_regression(make_plan(model_.choices, active_where(on)), model.regression);
  model.centre = centre_;
  model.effects = chart.effects.data();
  model.targets = covariates_.targets.data();
  model.effect_count = covariates_.targets.size();

  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    const bool as_it_is =
        has_boundary_[slot] || model.varies[slot] || !is_logarithm(slot, model.regression);
    const double x = chart.slots[slot].value;
    const double grown = as_it_is || x == 0.0 ? 1.0 : std::exp(x);
    request.slots[slot] = {as_it_is ? x : grown, {grown}, {as_it_is ? 0.0 : grown}};
  }
  if (model.plan.mixed || model.plan.start == Start::polynomial) {
    const double tilted = tilt(chart.slots[kAlpha].value);
    const double slope = model_.choices.clock_row().alpha_is_rate ? 0.0 : tilted;
    request.tilt = {tilted, {slope}, {slope}};
  }
  if (!model.plan.mixed || (delta_is_over_beta() && !has_covariates_[kBeta])) return;
  // Beta's slot is taken from the tilt, or for a free delta from its own present value.
  const double power = model_.choices.delta_power();
  request.odds_by_beta.first[0] = -power;
  if (delta_is_over_beta()) return;
  request.odds_by_alpha = (request.tilt - request.slots[kBeta].value) * power;
}

Vector FamilyChart::terms_at(const Terms& terms, const Vector& at) const {
  const Variables here = chart(at, true);
  Differentiation request;
  fill_request(here, {}, request);
  return terms_by_row(terms, request);
}

double FamilyChart::evaluate(const Terms& terms, const Vector& at, const Axes& moving,
                             Vector& gradient, Matrix& hessian, Accuracy accuracy) const {
  const Variables here = chart(at, true);
  Differentiation request(moving.size());
  fill_request(here, moving, request);
  request.gradient_only = accuracy == Accuracy::gradient;
  const Derivatives inner = differentiate(terms, request);
  const auto slots = static_cast<Axis>(request.directions.size());
  const auto effects = static_cast<Axis>(request.effects.size());

  // Each moving axis moves one direction of the Duals, an effect of its own, or both.
  struct Mover {
    Axis axis;
    int direction;
    double rate;
    Axis own;  // among the kernels' variables
    double gain;
  };
  ShortList<Mover> movers(moving.size());
  Axis own = slots;
  for (const Axis axis : moving) {
    const Axis slot = owner(axis);
    if (axis < kFirstEffect) {
      movers.push_back({axis, static_cast<int>(axis), 1.0, -1, 0.0});
    } else {
      movers.push_back({axis, kLevel, slot == kLevel ? offset_of(axis) : 0.0, own++,
                        here.gained[slot] ? here.gains[slot].value : 1.0});
    }
  }

  // How the variables move with the directions in use, and their curvature weighted by the
  // gradient.
  ShortList<int> used(kSlots);
  for (const Mover& mover : movers) {
    const bool is_new = used.size() == 0 || used[used.size() - 1] != mover.direction;
    if (is_new) used.push_back(mover.direction);
  }
  const Axis size = slots + effects;
  ShortList<double, 16 * (kSlots + 1)> room(size * (kSlots + 1), 0.0);
  Eigen::Map<Matrix> slopes(room.begin(), size, kSlots);
  Eigen::Map<Vector> pulled(room.begin() + slopes.size(), size);
  Dual weighted{};
  const auto add_variable = [&](Axis row, const Dual& x) {
    const double weight = inner.gradient[row];
    for (const int j : used) {
      slopes(row, j) = x.first[j];
      weighted.first[j] += x.first[j] * weight;
      for (std::size_t k = 0; k < used.size() && used[k] <= j; ++k) {
        weighted.second[pair_index(j, used[k])] += x.second[pair_index(j, used[k])] * weight;
      }
    }
  };
  for (Axis i = 0; i < slots; ++i) add_variable(i, here.along(request.directions[i]));
  for (const Mover& mover : movers) {
    const Axis slot = owner(mover.axis);
    if (mover.own >= 0 && here.gained[slot])
      add_variable(mover.own, here.gains[slot] * at[mover.axis]);
  }

  for (std::size_t a = 0; a < movers.size(); ++a) {
    const Mover& one = movers[a];
    gradient[one.axis] = one.rate * weighted.first[one.direction];
    if (one.own >= 0) gradient[one.axis] += one.gain * inner.gradient[one.own];
    if (request.gradient_only) continue;
    pulled.setZero();
    if (one.rate != 0.0)
      pulled.noalias() = one.rate * inner.hessian.lazyProduct(slopes.col(one.direction));
    if (one.own >= 0) pulled += one.gain * inner.hessian.col(one.own);
    for (std::size_t b = 0; b <= a; ++b) {
      const Mover& other = movers[b];
      double second = other.own >= 0 ? other.gain * pulled[other.own] : 0.0;
      if (other.rate != 0.0) {
        const int pair = pair_index(std::max(one.direction, other.direction),
                                    std::min(one.direction, other.direction));
        second += other.rate *
                  (pulled.dot(slopes.col(other.direction)) + one.rate * weighted.second[pair]);
        if (one.own >= 0 && here.gained[owner(one.axis)]) {
          second += other.rate * inner.gradient[one.own] *
                    here.gains[owner(one.axis)].first[other.direction];
        }
      }
      hessian(one.axis, other.axis) = hessian(other.axis, one.axis) = second;
    }
  }
  return inner.value;
}

Matrix FamilyChart::scores(const Terms& terms, const Vector& at, const Axes& moving) const {
  const Variables here = chart(at, true);
  Differentiation request(moving.size());
  fill_request(here, moving, request);
  const auto rows = static_cast<Axis>(terms.rows());
  Matrix slopes(terms.room(), request.directions.size());
  request.row_slopes = &slopes;
  request.gradient_only = true;
  differentiate(terms, request);

  Matrix scores = zeros(rows, static_cast<Axis>(moving.size()));
  const auto add_variable = [&](const Dual& x, const auto& slope) {
    for (Axis a = 0; a < scores.cols(); ++a) {
      const Axis axis = moving[a];
      if (axis >= kFirstEffect && owner(axis) != kLevel) continue;
      const double rate = axis < kFirstEffect ? x.first[axis] : x.first[kLevel] * offset_of(axis);
      if (rate != 0.0) scores.col(a) += rate * slope;
    }
  };
  for (Axis i = 0; i < slopes.cols(); ++i)
    add_variable(here.along(request.directions[i]), slopes.col(i).head(rows));
  for (Axis a = 0; a < scores.cols(); ++a) {
    const Axis axis = moving[a];
    if (axis < kFirstEffect) continue;
    const Axis slot = owner(axis);
    const int* first = request.directions.begin();
    const Axis i = std::find(first, first + slopes.cols(), slot) - first;
    const Vector slope =
        slopes.col(i).head(rows).cwiseProduct(terms.covariate(axis - kFirstEffect));
    scores.col(a) += (here.gained[slot] ? here.gains[slot].value : 1.0) * slope;
    if (here.gained[slot]) add_variable(here.gains[slot] * at[axis], slope);
  }
  return scores;
}

}  // namespace lps
