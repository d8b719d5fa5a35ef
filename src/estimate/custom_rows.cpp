#include "estimate/custom_rows.h"

#include <cmath>

#include "kernel/staging.h"
#include "math/target.h"

namespace lps {
namespace {

// Below this, what a row is conditional on cancels against its term with no digits left.
constexpr double kLeastCondition = -1e6;

// Below this log survival, the log density cancels against it with no digits left.
constexpr double kLeastHazardLog = -1e8;

double at_row(const Vector& values, Axis row) { return values[values.size() > 1 ? row : 0]; }

Recycled recycled(const Vector& values) {
  return {values.data(), nullptr, 0.0, static_cast<std::size_t>(values.size())};
}

double log_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == -kInfinity ? a : a + std::log1p(std::exp(b - a));
}

double log_difference(double larger, double smaller) {
  if (larger == -kInfinity) return larger;
  return larger + std::log(-std::expm1(std::min(smaller - larger, 0.0)));
}

Wanted wanted_by(TermKind kind) {
  const bool on_cdf = kind == TermKind::cdf || kind == TermKind::square;
  return {kind == TermKind::density || kind == TermKind::excess || kind == TermKind::hazard,
          on_cdf || kind == TermKind::interval, !on_cdf && kind != TermKind::density};
}

// The rows' laws after stages 5 and 6.
std::vector<LogLaw> staged_laws(const Model& model, const Predictors& slots, Vector times,
                                Wanted wanted) {
  const Vector& cure = slots[static_cast<std::size_t>(model.cure_axis())];
  const Vector& effect = slots.back();
  Regression stages = model.regression;
  if (stages.cure == Cure::mixture && cure_logit(stages.cure_link, cure[0]) == -kInfinity)
    stages.cure = Cure::none;
  const bool has_steps = with_regression({}, stages).size > 0;
  if (has_steps) wanted.cdf = wanted.survival = true;
  const bool on_time = stages.effect == Effect::time;
  for (Axis i = 0; i < times.size() && on_time; ++i) times[i] *= std::exp(-at_row(effect, i));

  std::vector<LogLaw> laws(static_cast<std::size_t>(times.size()));
  model.custom->logs(times, slots, wanted, laws.data());
  for (Axis i = 0; i < times.size() && (on_time || has_steps); ++i) {
    LogLaw& law = laws[static_cast<std::size_t>(i)];
    if (!wanted.pdf) law.pdf = law.survival;
    if (on_time) law.pdf -= at_row(effect, i);
    law.hazard = law.survival == -kInfinity ? 0.0 : law.pdf - law.survival;
  }
  if (has_steps) restage({stages, recycled(effect), recycled(cure)}, laws.data(), laws.size());
  return laws;
}

void group_rows(const Model& model, const TermGroup& group, const Predictors& slots, double floor,
                double* out) {
  const auto laws_at = [&](const auto& time_of) {
    Vector times(group.rows);
    for (std::size_t i = 0; i < group.rows; ++i) times[static_cast<Axis>(i)] = time_of(i);
    return staged_laws(model, slots, std::move(times), wanted_by(group.kind));
  };
  const std::vector<LogLaw> laws = laws_at([&group](std::size_t i) {
    if (group.time.data != nullptr) return group.time[i];
    return group.at_zero ? 0.0 : std::exp(group.log_x[i]);
  });
  std::vector<LogLaw> ends;
  if (group.kind == TermKind::interval)
    ends = laws_at([&group](std::size_t i) { return std::exp(group.other[i]); });

  for (std::size_t i = 0; i < group.rows; ++i) {
    const double term = std::max(row_term(group, i, laws, ends), floor);
    out[i] = group.paired() && term < kLeastCondition ? kNaN : group.sign * group.weight[i] * term;
  }
}

}  // namespace

double row_term(const TermGroup& group, std::size_t i, const std::vector<LogLaw>& laws,
                const std::vector<LogLaw>& ends) {
  const LogLaw& law = laws[i];
  switch (group.kind) {
    case TermKind::density:
      return law.pdf + group.log_x[i];
    case TermKind::excess:
      return log_sum(law.pdf + group.log_x[i], std::log(group.other[i]) + law.survival);
    case TermKind::hazard:
      return law.survival < kLeastHazardLog ? kNaN : law.pdf - law.survival + group.log_x[i];
    case TermKind::survival:
      return law.survival;
    case TermKind::cdf:
      return law.cdf;
    case TermKind::interval:  // in whichever tail keeps the digits
      return law.cdf > -kLog2 ? log_difference(law.survival, ends[i].survival)
                              : log_difference(ends[i].cdf, law.cdf);
    default:
      return -std::pow(std::exp(law.cdf) - group.other[i], 2);
  }
}

Vector custom_rows(const Model& model, const Terms& terms, const Predictors& slots, double floor) {
  Vector rows(terms.rows());
  Axis first = 0;
  for (const TermGroup& group : terms.groups) {
    const auto count = static_cast<Axis>(group.rows);
    group_rows(model, group, rows_of(slots, first, count), floor, rows.data() + first);
    first += count;
  }
  return rows;
}

Predictors rows_of(const Predictors& slots, Axis first, Axis count) {
  Predictors part;
  part.reserve(slots.size());
  for (const Vector& all : slots) part.push_back(all.size() > 1 ? all.segment(first, count) : all);
  return part;
}

}  // namespace lps
