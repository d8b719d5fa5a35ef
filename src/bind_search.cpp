// Bindings of the objectives and of the search.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <utility>

#include "bind_functions.h"
#include "bind_problem.h"
#include "bind_samples.h"
#include "estimate/family_chart.h"

namespace {

using namespace lps;

// Statuses and places count from 1, as in R.
SEXP as_list(const Optimum& optimum, const Problem& problem) {
  const Guarded places(Rf_allocVector(INTSXP, static_cast<R_xlen_t>(optimum.places.size())));
  std::transform(optimum.places.begin(), optimum.places.end(), INTEGER(places),
                 [](Place place) { return static_cast<int>(place) + 1; });
  static SEXP names = kept_names({"working", "value", "status", "places", "covariance", "variant",
                                  "side", "at", "ridge_covariance"});
  return named_list(names, {as_numeric(optimum.working), Guarded(Rf_ScalarReal(optimum.value)),
                            Guarded(Rf_ScalarInteger(static_cast<int>(optimum.status) + 1)), places,
                            as_matrix(optimum.covariance),
                            Guarded(Rf_ScalarInteger(static_cast<int>(optimum.variant))),
                            Guarded(Rf_ScalarInteger(problem.variants[optimum.variant].side)),
                            as_numeric(optimum.at), as_matrix(optimum.ridge_covariance)});
}

}  // namespace

// The pointer lives for one fit, and is never stored. It protects the terms that it reads.
// [[Rcpp::export(rng = false)]]
SEXP cpp_problem(const Rcpp::List& terms, const Rcpp::List& model) {
  auto problem = std::make_unique<Problem>(as_problem(model));
  set_terms(*problem, terms);
  return Rcpp::XPtr<Problem>(problem.release(), true, R_NilValue, terms);
}

// R's collector does not see the problem's memory, so it is given back at once.
// [[Rcpp::export(rng = false)]]
void cpp_release(SEXP problem) { Rcpp::XPtr<Problem>(problem).release(); }

// [[Rcpp::export(rng = false)]]
SEXP cpp_search(SEXP terms, SEXP model, SEXP starts, bool global) {
  Problem problem = as_problem(model);
  set_terms(problem, terms);
  const std::vector<Optimum> found = search(problem, as_guesses(starts), global, poll);
  const Guarded optima(Rf_allocVector(VECSXP, static_cast<R_xlen_t>(found.size())));
  for (R_xlen_t i = 0; i < Rf_xlength(optima); ++i)
    SET_VECTOR_ELT(optima, i, as_list(found[i], problem));
  return optima;
}

// The highest maximum of each of many samples' terms, as a column of `working` parameters and of
// their `variance`, which is 0 where they have none. A sample may be NULL, and then fails.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_search_each(const Rcpp::List& samples, const Rcpp::List& model,
                           const Rcpp::List& starts, bool global) {
  Problem problem = as_problem(model);
  const std::vector<Guess> guesses = as_guesses(starts);
  const auto count = static_cast<int>(samples.size());
  const auto size = static_cast<int>(problem.variants.front().held.size());
  Rcpp::NumericMatrix working(size, count);
  Rcpp::NumericMatrix variance(size, count);
  Rcpp::IntegerVector status(count, static_cast<int>(Status::failed) + 1);
  Rcpp::IntegerVector side(count);
  Rcpp::NumericVector value(count, NA_REAL);
  for (int i = 0; i < count; ++i) {
    if (i % 16 == 15) poll();
    SEXP terms = VECTOR_ELT(samples, i);
    if (Rf_isNull(terms)) continue;
    set_terms(problem, terms);
    const std::vector<Optimum> optima = search(problem, guesses, global, poll);
    if (optima.empty()) continue;
    const Optimum& best = optima.front();
    status[i] = static_cast<int>(best.status) + 1;
    value[i] = best.value;
    side[i] = problem.variants[best.variant].side;
    for (int j = 0; j < size; ++j) {
      working(j, i) = best.working[j];
      const bool located = best.covariance.size() > 0 && best.places[j] == Place::inside;
      variance(j, i) = located ? best.covariance(j, j) : 0.0;
    }
  }
  using Rcpp::Named;
  return Rcpp::List::create(Named("working") = working, Named("variance") = variance,
                            Named("status") = status, Named("side") = side, Named("value") = value);
}

// Where optim() is to climb from: each a `variant`, and a point `at` its coordinates. They are the
// given `starts`, or without any, the search's own.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_starting_points(SEXP pointer, const Rcpp::List& starts) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  Rcpp::List points;
  const auto add = [&points](std::size_t variant, const Vector& at) {
    points.push_back(Rcpp::List::create(Rcpp::Named("variant") = static_cast<int>(variant),
                                        Rcpp::Named("at") = as_numeric(at)));
  };
  if (starts.size() == 0) {
    for (const Candidate& one : scan_region(problem, poll)) add(one.variant, one.start);
  }
  for (const Guess& start : as_guesses(starts)) {
    for (std::size_t k = 0; k < problem.variants.size(); ++k) {
      if (start.side >= 0 && start.side != problem.variants[k].side) continue;
      const Coordinates box(problem.variants[k], problem.spread, problem.covariates);
      add(k, box.from_working(start.working));
    }
  }
  return points;
}

// The maximum that lies above a point of one variant's coordinates.
// [[Rcpp::export(rng = false)]]
SEXP cpp_settle(SEXP pointer, const Rcpp::NumericVector& at, int variant) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  const Coordinates box(problem.variants.at(variant), problem.spread, problem.covariates);
  const Poll polling = poll;
  Optimum optimum = settle(Objective(problem.terms, box, polling), as_vector(at));
  optimum.variant = static_cast<std::size_t>(variant);
  return as_list(optimum, problem);
}

// The objective at given coordinates, with what optim() needs.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_objective(SEXP pointer, const Rcpp::NumericVector& at, int variant) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  const Coordinates box(problem.variants.at(variant), problem.spread, problem.covariates);
  const Poll polling = poll;
  const Point point = Objective(problem.terms, box, polling)(as_vector(at), box.model().free);
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("value") = point.value, Named("gradient") = as_numeric(point.gradient),
      Named("hessian") = as_matrix(point.hessian),
      Named("working") = as_numeric(box.to_working(point.at)),
      Named("lower") = as_numeric(box.lower()), Named("upper") = as_numeric(box.upper()));
}

// `axis` counts from 0.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_coordinate_range(const Rcpp::List& model, int axis) {
  const auto [lower, upper] = coordinate_range(as_problem(model).variants.front(), axis);
  return {lower, upper};
}

// The sum of terms for a member, with so many `orders` of derivatives as attributes. They are in
// the model's free parameters, less a whole-number m.
// [[Rcpp::export(rng = false)]]
SEXP cpp_member_terms(SEXP terms, SEXP d, int orders) {
  const Member member = as_member(element(d, "member"));
  std::vector<int> directions;
  SEXP free = element(element(d, "model"), "free");
  for (std::size_t j = 0; j < kParameterCount && orders > 0 && TYPEOF(free) == STRSXP; ++j) {
    const auto is_named = [j](SEXP name) {
      return std::strcmp(CHAR(name), kParameterNames[j]) == 0;
    };
    if (j == kM && member.choices.series_row().m == CountRule::whole) continue;
    if (std::any_of(STRING_PTR_RO(free), STRING_PTR_RO(free) + Rf_xlength(free), is_named)) {
      directions.push_back(static_cast<int>(j));
    }
  }
  const Derivatives found = differentiate(as_terms(terms, {}), member, directions);
  if (orders == 0) return Rf_ScalarReal(found.value);
  Rcpp::CharacterVector names(directions.size());
  std::transform(directions.begin(), directions.end(), names.begin(),
                 [](int j) { return kParameterNames[j]; });
  Rcpp::NumericVector value{found.value};
  Rcpp::NumericVector gradient = as_numeric(found.gradient);
  gradient.names() = names;
  value.attr("gradient") = gradient;
  if (orders == 1) return value;
  Rcpp::NumericMatrix hessian = as_matrix(found.hessian);
  hessian.attr("dimnames") = Rcpp::List::create(names, names);
  value.attr("hessian") = hessian;
  return value;
}

// lps_loglik(); NULL unless the arguments are plain, and the value is finite.
// [[Rcpp::export(rng = false)]]
SEXP cpp_plain_loglik(SEXP d, int format, SEXP x, SEXP derivatives) {
  const double orders = plain_number(derivatives);
  SEXP member = plain_member(d, format);
  if (Rf_isNull(member) || (orders != 0.0 && orders != 1.0 && orders != 2.0)) return R_NilValue;
  if (orders == 0.0 && !Rf_isObject(x)) return sum_log_density(member, x);
  const Rcpp::Shield<SEXP> terms(plain_terms_of_times(x));
  if (Rf_isNull(terms)) return R_NilValue;
  SEXP loglik = cpp_member_terms(terms, d, static_cast<int>(orders));
  return std::isfinite(REAL_ELT(loglik, 0)) ? loglik : R_NilValue;
}
