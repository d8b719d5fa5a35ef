// A family model's parameters in their working form, and back. Each goes by its name, which may
// come many times; one with any other name is an effect, and stays as it is.
#include "bind_working.h"

#include <cmath>

#include "bind_family.h"

namespace {

using namespace lps;

constexpr std::size_t kVariance = kSlots;  // of a frailty

// The slot of each value: a parameter's, the cure's, kVariance, or else kLevel.
std::vector<std::size_t> slots_of(SEXP model, SEXP values) {
  SEXP names = Rf_getAttrib(values, R_NamesSymbol);
  const bool has_cure = !Rf_isNull(element(model, "cure"));
  const bool has_frailty = !Rf_isNull(element(model, "frailty"));
  std::vector<std::size_t> slots(static_cast<std::size_t>(Rf_xlength(values)), kLevel);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    const std::size_t j = parameter_named(names, i);
    const std::string_view name = CHAR(STRING_ELT(names, i));
    if (j < kParameterCount && has_parameter(model, j)) slots[i] = j;
    if (has_cure && name == "cure") slots[i] = kCure;
    if (has_frailty && name == "variance") slots[i] = kVariance;
  }
  return slots;
}

bool is_loglog(SEXP model) { return as_regression(model).cure_link == CureLink::loglog; }

SEXP copy_of(SEXP values) {
  return TYPEOF(values) == REALSXP ? Rf_duplicate(values) : Rf_coerceVector(values, REALSXP);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_to_working(SEXP model, SEXP values) {
  const Choices choices = as_choices(model);
  const Guarded working(copy_of(values));
  double* x = REAL(working);
  for (const std::size_t slot : slots_of(model, values)) {
    if (slot < kParameterCount) {
      *x = working_form(choices, slot, *x);
    } else if (slot == kCure) {
      *x = is_loglog(model) ? std::log(-std::log(*x)) : R::qlogis(*x, 0.0, 1.0, 1, 0);
    } else if (slot == kVariance) {
      *x = std::log(*x);
    }
    ++x;
  }
  return working;
}

// Each `value`, and its `slope` in the working parameter.
// [[Rcpp::export(rng = false)]]
SEXP cpp_to_natural(SEXP model, SEXP working) {
  const SeriesRow& series = as_choices(model).series_row();
  const Guarded values(copy_of(working));
  const Guarded slopes(copy_of(working));
  double* value = REAL(values);
  double* slope = REAL(slopes);
  for (const std::size_t slot : slots_of(model, working)) {
    const double x = *value;
    if (slot == kLambda) {
      *value = lambda_from_eta(series, x);
      *slope = std::exp(-series.edge * x);
    } else if (slot == kCure && is_loglog(model)) {
      *value = std::exp(-std::exp(x));
      *slope = *value == 0.0 ? 0.0 : -std::exp(x) * *value;
    } else if (slot == kCure) {
      *value = R::plogis(x, 0.0, 1.0, 1, 0);
      *slope = R::dlogis(x, 0.0, 1.0, 0);
    } else if (slot == kLevel) {
      *slope = 1.0;
    } else {
      *slope = *value = std::exp(x);
    }
    if (slot == kM && series.m == CountRule::whole) *value = std::nearbyint(*value);
    ++value;
    ++slope;
  }
  static SEXP names = kept_names({"value", "slope"});
  return named_list(names, {values, slopes});
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_cure_logit(SEXP model, SEXP working) {
  const CureLink link = as_regression(model).cure_link;
  const Guarded logits(copy_of(working));
  for (R_xlen_t i = 0; i < XLENGTH(logits); ++i)
    REAL(logits)[i] = cure_logit(link, REAL(logits)[i]);
  return logits;
}
