// Bindings of the profile intervals. R/profile-region.R is their one caller, and describes the
// quantities.
#include <memory>

#include "bind_laws.h"
#include "bind_problem.h"
#include "interval/calibration.h"
#include "measure/member_law.h"
#include "measure/staged_law.h"

namespace {

using namespace lps;

measure::LawPointer law_of_row(const Setting& setting, const Covariates& covariates,
                               const Vector& row) {
  const auto slots = row_slots(*setting.model, covariates, setting.working, row);
  Call call;
  call.member.choices = setting.model->choices;
  for (std::size_t j = 0; j < kParameterCount; ++j) call.working[j].doubles = &slots[j];
  return measure::staged_law(measure::member_law(member_at(call, 0)), setting.model->regression,
                             slots[kLevel], slots[kCure]);
}

// On the scale of measure::predict().
Quantity prediction_quantity(SEXP from, const Covariates& covariates) {
  const Vector row = as_vector(element(from, "row"));
  const measure::Prediction what = as_prediction(Rcpp::as<std::string>(element(from, "type")));
  const double at = Rf_asReal(element(from, "at"));
  const double given = Rf_asReal(element(from, "given"));
  const auto value = [=, &covariates](const std::vector<Setting>& settings) {
    return predict(*law_of_row(settings[0], covariates, row), what, {at}, given)[0];
  };
  return {value, {{row, {}}}};
}

Rcpp::List as_point(const Guess& point) {
  return Rcpp::List::create(Rcpp::Named("working") = as_numeric(point.working),
                            Rcpp::Named("side") = point.side);
}

Quantity function_quantity(SEXP from, const ConfidenceRegion& region) {
  const Rcpp::Function f(element(from, "f"));
  const auto value = [f](const std::vector<Setting>& settings) {
    Rcpp::List points;
    for (const Setting& one : settings) points.push_back(as_point({one.working, one.model->side}));
    return Rcpp::as<double>(f(points));
  };
  Quantity quantity{value, {}};
  for (SEXP row : Rcpp::List(element(from, "rows"))) {
    const Axes& free = region.problem(quantity.dependences.size()).variants.front().free;
    quantity.dependences.push_back(Rf_isNull(row) ? Dependence{{}, free}
                                                  : Dependence{as_vector(row), {}});
  }
  return quantity;
}

Quantity as_quantity(SEXP from, const ConfidenceRegion& region) {
  if (SEXP given = element(from, "axis"); !Rf_isNull(given)) {
    const Axis axis = Rf_asInteger(given);
    return coefficient_quantity(region.scale_of(axis), region.problem(0).variants.front(), axis);
  }
  if (!Rf_isNull(element(from, "f"))) return function_quantity(from, region);
  return prediction_quantity(from, region.problem(0).covariates);
}

ConfidenceRegion::Fit as_fit(SEXP fit, const Problem* problem) {
  return {problem, as_guesses(Rcpp::List::create(element(fit, "top"))).front(),
          Rf_asLogical(element(fit, "global")) != 0};
}

}  // namespace

// Each of `fits` has its `problem`, the start at its `top`, and whether its search was `global`.
// The pointer lives for one call, and is never stored.
// [[Rcpp::export(rng = false)]]
SEXP cpp_region(const Rcpp::List& fits, double deepest) {
  std::vector<ConfidenceRegion::Fit> parts;
  for (SEXP fit : fits)
    parts.push_back(as_fit(fit, Rcpp::XPtr<Problem>(element(fit, "problem")).checked_get()));
  auto region = std::make_unique<ConfidenceRegion>(parts, deepest, poll);
  return Rcpp::XPtr<ConfidenceRegion>(region.release(), true, R_NilValue, fits);
}

// The lower and upper limits, and then the finite values that were reached on the way to them.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_profile_limits(SEXP pointer, SEXP quantity, double drop) {
  const ConfidenceRegion& region = *Rcpp::XPtr<ConfidenceRegion>(pointer);
  const Quantity own = as_quantity(quantity, region);
  const ConfidenceRegion::Limit lower = region.limit(own, -1.0, drop);
  const ConfidenceRegion::Limit upper = region.limit(own, 1.0, drop);
  return {lower.value, upper.value, lower.reached, upper.reached};
}

// The profile at one value, and 1 if the edge of the search region holds it back.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_profile_height(SEXP pointer, SEXP quantity, double value) {
  const ConfidenceRegion& region = *Rcpp::XPtr<ConfidenceRegion>(pointer);
  const auto height = region.height(as_quantity(quantity, region), value, R_PosInf);
  return {height.value, height.held_back ? 1.0 : 0.0};
}

// The `working` parameters and the `side` of ConfidenceRegion::plainest().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plainest_point(SEXP pointer, double drop) {
  return as_point(Rcpp::XPtr<ConfidenceRegion>(pointer)->plainest(drop));
}

// From a coefficient's working values to its positions as a quantity, or `back`.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_coefficient_scale(SEXP pointer, int axis, std::vector<double> values,
                                          bool back) {
  const CoefficientScale scale = Rcpp::XPtr<ConfidenceRegion>(pointer)->scale_of(axis);
  for (double& value : values) value = back ? scale.working(value) : scale.position(value);
  return values;
}

// A row for each quantity and a column for each sample. Each of `fits` is as for cpp_region(), but
// has its `settings` and a list of `samples` of terms. A sample that is NULL gives NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_simulated_drops(SEXP pointer, const Rcpp::List& fits,
                                        const Rcpp::List& quantities, double least) {
  const ConfidenceRegion& region = *Rcpp::XPtr<ConfidenceRegion>(pointer);
  std::vector<Quantity> all;
  std::vector<double> truths;
  for (SEXP quantity : quantities)
    truths.push_back(region.estimate(all.emplace_back(as_quantity(quantity, region))));
  std::vector<Problem> empty;
  std::vector<Problem> problems(fits.size());
  std::vector<ConfidenceRegion::Fit> parts;
  for (SEXP fit : fits) {
    empty.push_back(as_problem(element(fit, "settings")));
    parts.push_back(as_fit(fit, &problems[parts.size()]));
  }
  const int count = Rf_length(element(fits[0], "samples"));
  Rcpp::NumericMatrix drops(static_cast<int>(all.size()), count);
  drops.fill(NA_REAL);
  for (int i = 0; i < count; ++i) {
    poll();
    int ready = 0;
    for (; ready < fits.size(); ++ready) {
      SEXP terms = VECTOR_ELT(element(fits[ready], "samples"), i);
      if (Rf_isNull(terms)) break;
      set_terms(problems[ready] = empty[ready], terms);
    }
    if (ready < fits.size()) continue;
    const std::vector<double> found = simulated_drops(parts, all, truths, least, poll);
    std::copy(found.begin(), found.end(), drops.column(i).begin());
  }
  return drops;
}
