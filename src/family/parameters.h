// The parameters by name, and the values that each accepts.
#pragma once

#include <array>
#include <cstddef>

#include "family/member.h"

namespace lps {

// In the order of `parameter_names` in R.
enum Parameter : std::size_t {  // NOLINT(performance-enum-size): an array index
  kBeta,
  kLambda,
  kAlpha,
  kDelta,
  kGamma,
  kKappa,
  kM,
  kParameterCount
};

// A row's linear predictors are the parameters' working forms, and two more.
constexpr std::size_t kCure = kParameterCount;
constexpr std::size_t kLevel = kCure + 1;  // of an effect on time, hazard or odds
constexpr std::size_t kSlots = kLevel + 1;

// Whether a slot's working form is the logarithm of what the kernels use.
constexpr bool is_logarithm(std::size_t slot, const Regression& regression) {
  if (slot == kLevel) return regression.effect == Effect::hazard;
  if (slot == kCure) return regression.cure == Cure::mixture;
  return slot != kBeta && slot != kLambda;
}

constexpr std::array<const char*, kParameterCount> kParameterNames{
    "beta", "lambda", "alpha", "delta", "gamma", "kappa", "m"};

using ParameterValues = std::array<double, kParameterCount>;

// Beyond this, rounding in t costs a gamma law more than four digits.
constexpr double kLargestKappa = 1e8;

// The rule that `value` breaks, in words, or null.
const char* broken_rule(const Choices& choices, Parameter parameter, double value);

double eta_from_lambda(const SeriesRow& series, double lambda);
double lambda_from_eta(const SeriesRow& series, double eta);

// The same law, with a clock whose rate is 0 replaced by the power clock.
Member simplified(Member member);

Member make_member(const Choices& choices, const ParameterValues& values);

}  // namespace lps
