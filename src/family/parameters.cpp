#include "family/parameters.h"

#include <cmath>

namespace lps {

Range range_of(const Choices& choices, std::size_t parameter) {
  const ParameterRow& row = kParameters[parameter];
  Range range;
  if (row.stage == Stage::baseline) {
    range.absent = parameter == kDelta ? !choices.has_delta() : !choices.is_polynomial();
  }
  range.with_zero = row.domain == Domain::nonnegative ||
                    (parameter == kAlpha && choices.clock_row().alpha_is_rate);
  if (row.domain == Domain::gamma_shape) range.most = kLargestShape;
  if (row.domain != Domain::chosen) return range;
  const SeriesRow& series = choices.series_row();
  range.any_sign = row.link == Link::series;
  range.edge = range.any_sign ? series.edge : 0.0;
  range.whole = !range.any_sign && series.m == CountRule::whole;
  return range;
}

const char* broken_rule(const Choices& choices, std::size_t parameter, double value) {
  if (!std::isfinite(value)) return "finite";
  const Range range = range_of(choices, parameter);
  if (range.absent) {
    return value == kParameters[parameter].usual ? nullptr : "left out with this baseline";
  }
  if (range.any_sign) {
    if (range.edge * value < 1.0) return nullptr;
    return range.edge > 0.0 ? "below 1 for this series" : "above -1 for this series";
  }
  if (range.with_zero) return value >= 0.0 ? nullptr : "zero or positive";
  if (value > range.most) return "at most 1e8";
  if (range.whole) {
    return value >= 1.0 && value == std::floor(value) ? nullptr : "a whole number, 1 or more";
  }
  return value > 0.0 ? nullptr : "positive";
}

double eta_from_lambda(const SeriesRow& series, double lambda) {
  const double edge = series.edge;
  return edge == 0.0 ? lambda : -edge * std::log1p(-edge * lambda);
}

double lambda_from_eta(const SeriesRow& series, double eta) {
  const double edge = series.edge;
  return edge == 0.0 ? eta : -edge * std::expm1(-edge * eta);
}

double working_form(const Choices& choices, std::size_t parameter, double value) {
  return kParameters[parameter].link == Link::log ? std::log(value)
                                                  : eta_from_lambda(choices.series_row(), value);
}

double cure_logit(CureLink link, double working) {
  if (link == CureLink::logit) return working;
  if (working < -40.0) return -working;
  const double depth = std::exp(working);
  return -depth - std::log(-std::expm1(-depth));
}

Member simplified(Member member) {
  if (member.alpha == 0.0 && member.choices.clock_row().alpha_is_rate) {
    member.choices.clock = 0;
    member.alpha = 1.0;
  }
  return member;
}

Member without_steps(Member member) {
  for (const ParameterRow& row : kParameters) {
    if (row.stage > Stage::baseline) member.*row.field = row.off;
  }
  return member;
}

Member make_member(const Choices& choices, const ParameterValues& values) {
  Member member{choices};
  for (std::size_t j = 0; j < kParameterCount; ++j) member.*kParameters[j].field = values[j];
  member.log_beta = std::log(member.beta);
  member.eta = eta_from_lambda(choices.series_row(), values[kLambda]);
  return member;
}

}  // namespace lps
