// Bindings of the profile intervals. R/profile-limits.R is their one caller.
#include <memory>

#include "bind_laws.h"
#include "bind_problem.h"
#include "estimate/extent.h"
#include "measure/member_law.h"
#include "measure/staged_law.h"

namespace {

using namespace lps;

std::vector<double> limits_of(const Extent& extent, const Quantity& quantity) {
  const auto [lower, upper] = extent.limits(quantity);
  return {lower, upper};
}

measure::LawPointer law_of_row(const Setting& setting, const Covariates& covariates,
                               const Vector& row) {
  std::array<double, kSlots> slots{};
  std::copy_n(setting.working.data(), kFirstEffect, slots.begin());
  for (Axis e = 0; e < row.size(); ++e) {
    slots[covariates.targets[static_cast<std::size_t>(e)]] +=
        row[e] * setting.working[kFirstEffect + e];
  }
  Call call;
  call.member.choices = setting.model->choices;
  for (std::size_t j = 0; j < kParameterCount; ++j) call.working[j].doubles = &slots[j];
  return measure::staged_law(measure::member_law(member_at(call, 0)), setting.model->regression,
                             slots[kLevel], slots[kCure]);
}

}  // namespace

// Each of `fits` has its `problem`, the start at its `top`, and whether its search was `global`.
// The pointer lives for one call, and is never stored.
// [[Rcpp::export(rng = false)]]
SEXP cpp_extent(const Rcpp::List& fits, double drop) {
  std::vector<Extent::Fit> parts;
  for (SEXP fit : fits) {
    parts.push_back({Rcpp::XPtr<Problem>(element(fit, "problem")).checked_get(),
                     as_guesses(Rcpp::List::create(element(fit, "top"))).front(),
                     Rf_asLogical(element(fit, "global")) != 0});
  }
  auto extent = std::make_unique<Extent>(parts, drop, poll);
  return Rcpp::XPtr<Extent>(extent.release(), true, R_NilValue, fits);
}

// On the scale of measure::predict().
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_prediction_limits(SEXP pointer, const std::string& type, double at,
                                          double given, const Rcpp::NumericVector& covariates) {
  const Extent& extent = *Rcpp::XPtr<Extent>(pointer);
  const Vector row = as_vector(covariates);
  const measure::Prediction what = as_prediction(type);
  const auto value = [&](const std::vector<Setting>& settings) {
    return predict(*law_of_row(settings[0], extent.problem(0).covariates, row), what, {at},
                   given)[0];
  };
  return limits_of(extent, {value, {row}});
}

// `column` counts from 0 among the covariates.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_effect_limits(SEXP pointer, int column) {
  const Extent& extent = *Rcpp::XPtr<Extent>(pointer);
  const Covariates& covariates = extent.problem(0).covariates;
  Vector row = covariates.centre;
  row[column] += covariates.scale[column];
  const auto value = [column](const std::vector<Setting>& settings) {
    return settings[0].working[settings[0].model->first_effect() + column];
  };
  return limits_of(extent, {value, {row}});
}

// `f` takes a list with each fit's `working` parameters and `side`.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_function_limits(SEXP pointer, const Rcpp::Function& f,
                                        const Rcpp::List& rows) {
  Quantity quantity{
      [&f](const std::vector<Setting>& settings) {
        Rcpp::List points;
        for (const Setting& one : settings) {
          points.push_back(Rcpp::List::create(Rcpp::Named("working") = as_numeric(one.working),
                                              Rcpp::Named("side") = one.model->side));
        }
        return Rcpp::as<double>(f(points));
      },
      {}};
  for (SEXP row : rows) quantity.rows.push_back(as_vector(row));
  return limits_of(*Rcpp::XPtr<Extent>(pointer), quantity);
}
