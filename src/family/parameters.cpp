#include "family/parameters.h"

#include <cmath>

namespace lps {

const char* broken_rule(const Choices& choices, Parameter parameter, double value) {
  const SeriesRow& row = choices.series_row();
  if (!std::isfinite(value)) return "finite";
  if (parameter == kLambda) {
    if (row.edge * value < 1.0) return nullptr;
    return row.edge > 0.0 ? "below 1 for this series" : "above -1 for this series";
  }
  if (parameter == kDelta && !choices.baseline_row().has_delta) {
    return value == 1.0 ? nullptr : "left out with this baseline";
  }
  if (parameter == kDelta || (parameter == kAlpha && choices.clock_row().alpha_is_rate)) {
    return value >= 0.0 ? nullptr : "zero or positive";
  }
  if (parameter == kKappa && value > kLargestKappa) return "at most 1e8";
  if (parameter == kM && row.m == CountRule::whole) {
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

Member simplified(Member member) {
  if (member.alpha == 0.0 && member.choices.clock_row().alpha_is_rate) {
    member.choices.clock = 0;
    member.alpha = 1.0;
  }
  return member;
}

Member make_member(const Choices& choices, const ParameterValues& values) {
  return {choices,
          values[kBeta],
          std::log(values[kBeta]),
          eta_from_lambda(choices.series_row(), values[kLambda]),
          values[kM],
          values[kAlpha],
          values[kDelta],
          values[kGamma],
          values[kKappa]};
}

}  // namespace lps
