// Bindings of the objectives and of the search.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "bind_problem.h"
#include "estimate/family_chart.h"

namespace {

using namespace lps;

// Statuses and places count from 1, as in R.
Rcpp::List as_list(const Optimum& optimum, const Problem& problem) {
  Rcpp::IntegerVector places(optimum.places.size());
  std::transform(optimum.places.begin(), optimum.places.end(), places.begin(),
                 [](Place place) { return static_cast<int>(place) + 1; });
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("working") = as_numeric(optimum.working), Named("value") = optimum.value,
      Named("status") = static_cast<int>(optimum.status) + 1, Named("places") = places,
      Named("covariance") = as_matrix(optimum.covariance),
      Named("variant") = static_cast<int>(optimum.variant),
      Named("side") = problem.variants[optimum.variant].side, Named("at") = as_numeric(optimum.at),
      Named("withheld") = optimum.withheld);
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
Rcpp::List cpp_search(SEXP pointer, const Rcpp::List& starts, bool global) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  Rcpp::List optima;
  for (const Optimum& optimum : search(problem, as_guesses(starts), global, poll)) {
    optima.push_back(as_list(optimum, problem));
  }
  return optima;
}

// The highest maximum for each of many samples, or NULL where there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_search_each(const Rcpp::List& samples, const Rcpp::List& model,
                           const Rcpp::List& starts, bool global) {
  Problem problem = as_problem(model);
  const std::vector<Guess> guesses = as_guesses(starts);
  Rcpp::List best(samples.size());
  for (R_xlen_t i = 0; i < samples.size(); ++i) {
    if (i % 16 == 15) poll();
    set_terms(problem, samples[i]);
    const std::vector<Optimum> optima = search(problem, guesses, global, poll);
    if (!optima.empty()) best[i] = as_list(optima.front(), problem);
  }
  return best;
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

// Derivatives in the parameters themselves; `directions` count from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_member_terms(const Rcpp::List& terms, const Rcpp::List& member,
                            const std::vector<int>& directions) {
  const Derivatives found =
      differentiate(as_terms(terms, {}), in_natural_parameters(as_member(member), directions));
  using Rcpp::Named;
  return Rcpp::List::create(Named("value") = found.value,
                            Named("gradient") = as_numeric(found.gradient),
                            Named("hessian") = as_matrix(found.hessian));
}
