// A model and its covariates, as the search reads them. R/search-settings.R describes the result.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "bind_family.h"
#include "bind_working.h"

namespace {

using namespace lps;

// A name in brackets is no user's. So a covariate may have the name of a slot that is not in use.
SEXP slot_name(const char* name, bool is_used) {
  return is_used ? Rf_mkChar(name) : Rf_mkChar(("(" + std::string(name) + ")").c_str());
}

// The law's `parameters`, the cure, the effects, and a frailty's variance.
SEXP axis_names(SEXP model, SEXP parameters, SEXP effects) {
  const bool is_family = Rf_isNull(parameters);
  const R_xlen_t own = is_family ? R_xlen_t{kParameterCount} : XLENGTH(parameters);
  const bool has_frailty = !Rf_isNull(element(model, "frailty"));
  const Guarded names(
      Rf_allocVector(STRSXP, own + 1 + Rf_xlength(effects) + (has_frailty ? 1 : 0)));
  R_xlen_t i = 0;
  for (; i < own; ++i) {
    SET_STRING_ELT(names, i,
                   is_family ? slot_name(kParameterNames[i], has_parameter(model, i))
                             : STRING_ELT(parameters, i));
  }
  SET_STRING_ELT(names, i++, slot_name("cure", !Rf_isNull(element(model, "cure"))));
  for (R_xlen_t e = 0; e < Rf_xlength(effects); ++e)
    SET_STRING_ELT(names, i++, STRING_ELT(effects, e));
  if (has_frailty) SET_STRING_ELT(names, i, Rf_mkChar("variance"));
  return names;
}

// Sets the axes that `values` names.
void hold(SEXP values, SEXP axes, double* working) {
  if (Rf_xlength(values) == 0) return;
  const Guarded numbers(Rf_coerceVector(values, REALSXP));
  const double* value = REAL(numbers);
  for (const int axis : positions_in(axes, names_of(values))) working[axis] = *value++;
}

SEXP free_axes(SEXP model, SEXP axes, R_xlen_t first_effect, R_xlen_t effects, SEXP held,
               bool is_m_whole) {
  std::vector<bool> is_free(static_cast<std::size_t>(XLENGTH(axes)));
  std::fill_n(is_free.begin() + first_effect, effects, true);
  for (const int axis : positions_in(axes, element(model, "free"))) is_free[axis] = true;
  for (const int axis : positions_in(axes, names_of(held))) is_free[axis] = false;
  if (is_m_whole) is_free[kM] = false;
  SEXP free = Rf_allocVector(INTSXP, std::count(is_free.begin(), is_free.end(), true));
  int* next = INTEGER(free);
  for (std::size_t axis = 0; axis < is_free.size(); ++axis) {
    if (is_free[axis]) *next++ = static_cast<int>(axis);
  }
  return free;
}

// The slot that each effect adds to. That of the main effects comes after the cure's.
SEXP target_slots(SEXP targets, SEXP axes, R_xlen_t first_effect, R_xlen_t effects) {
  const Guarded slots(Rf_allocVector(INTSXP, effects));
  for (R_xlen_t e = 0; e < effects; ++e) {
    const bool is_main =
        Rf_isNull(targets) || CHAR(STRING_ELT(targets, e)) == std::string_view("main");
    INTEGER(slots)
    [e] = is_main ? static_cast<int>(first_effect)
                  : positions_in(axes, Guarded(Rf_ScalarString(STRING_ELT(targets, e))))[0];
  }
  return slots;
}

SEXP as_numbers(SEXP values) {
  return Rf_isNull(values) ? Rf_allocVector(REALSXP, 0) : Rf_coerceVector(values, REALSXP);
}

bool has_string(SEXP strings, std::string_view wanted) {
  for (R_xlen_t i = 0; i < Rf_xlength(strings); ++i) {
    if (CHAR(STRING_ELT(strings, i)) == wanted) return true;
  }
  return false;
}

// NOLINTNEXTLINE(performance-enum-size): a list's index
enum Setting : R_xlen_t {
  kHeld = 4,
  kSides = 10,
  kShared,
  kNearsLognormal,
  kSignedLambda,
  kTrials
};

// The family's own settings are left NULL. So are its `parameters`.
SEXP shared_settings(SEXP model, SEXP parameters, SEXP fixed, SEXP design, SEXP held,
                     SEXP cumulative, bool is_m_whole) {
  SEXP scale = element(design, "scale");
  const R_xlen_t effects = Rf_xlength(scale);
  const R_xlen_t first_effect =
      1 + (Rf_isNull(parameters) ? R_xlen_t{kParameterCount} : XLENGTH(parameters));
  const Guarded axes(axis_names(model, parameters, names_of(scale)));
  const Guarded working(Rf_allocVector(REALSXP, Rf_xlength(axes)));
  std::fill_n(REAL(working), Rf_xlength(axes), 0.0);
  Rf_setAttrib(working, R_NamesSymbol, axes);
  hold(fixed, axes, REAL(working));
  hold(held, axes, REAL(working));
  static SEXP names = kept_names({"effect", "cure", "cure_link", "free", "held", "centre", "scale",
                                  "targets", "frailty", "cumulative", "sides", "shared",
                                  "nears_lognormal", "signed_lambda", "m"});
  return named_list(
      names, {element(model, "effect"), element(model, "cure"), element(model, "cure_link"),
              Guarded(free_axes(model, axes, first_effect, effects, held, is_m_whole)), working,
              Guarded(as_numbers(element(design, "centre"))), Guarded(as_numbers(scale)),
              Guarded(target_slots(element(design, "target"), axes, first_effect, effects)),
              element(model, "frailty"), cumulative});
}

}  // namespace

// `fixed` and `held` are named working values. The second may have parameters that the model leaves
// free.
// [[Rcpp::export(rng = false)]]
SEXP cpp_custom_settings(SEXP model, SEXP parameters, SEXP fixed, SEXP design, SEXP held,
                         SEXP cumulative) {
  return shared_settings(model, parameters, fixed, design, held, cumulative, false);
}

// `sides` is a list of the model on each side. A whole m that is not held is tried up to
// `most_trials`, which is 0 if the model has none.
// [[Rcpp::export(rng = false)]]
SEXP cpp_family_settings(SEXP model, SEXP sides, SEXP design, SEXP held, SEXP cumulative,
                         int most_trials) {
  const Guarded fixed(cpp_to_working(model, element(model, "fixed")));
  const Guarded settings(
      shared_settings(model, R_NilValue, fixed, design, held, cumulative, most_trials > 0));
  const bool is_either = text_of(element(model, "system")) == "either" && XLENGTH(sides) == 1;
  const bool is_signed = is_either || has_string(element(design, "target"), "lambda");
  const bool has_branches = Rf_asLogical(element(model, "branches")) == 1;
  SET_VECTOR_ELT(settings, kSides, sides);
  SET_VECTOR_ELT(settings, kShared, element(design, "shared"));
  SET_VECTOR_ELT(settings, kNearsLognormal, Rf_ScalarLogical(static_cast<int>(has_branches)));
  SET_VECTOR_ELT(settings, kSignedLambda, Rf_ScalarLogical(static_cast<int>(is_signed)));
  const int trials = most_trials > 0 && !has_string(names_of(held), "m") ? most_trials : 1;
  double* m = REAL(SET_VECTOR_ELT(settings, kTrials, Rf_allocVector(REALSXP, trials)));
  std::iota(m, m + trials, 1.0);
  if (trials == 1) *m = std::exp(REAL_ELT(VECTOR_ELT(settings, kHeld), kM));
  return settings;
}
