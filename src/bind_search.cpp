// Bindings of the objectives and of the search. R/fit-terms.R describes the terms, and
// R/fit-search.R the model.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "bind_family.h"
#include "estimate/search.h"

namespace {

using lps::Axis;
using lps::Vector;

Vector as_vector(const Rcpp::NumericVector& from) {
  return Eigen::Map<const Vector>(from.begin(), from.size());
}

Rcpp::NumericVector as_numeric(const Vector& from) {
  return {from.data(), from.data() + from.size()};
}

Rcpp::NumericMatrix as_matrix(const lps::Matrix& from) {
  return {static_cast<int>(from.rows()), static_cast<int>(from.cols()), from.data()};
}

lps::TermKind as_kind(const std::string& kind) {
  if (kind == "density" || kind == "zero") return lps::TermKind::density;
  if (kind == "cdf") return lps::TermKind::cdf;
  if (kind == "interval") return lps::TermKind::interval;
  return kind == "square" ? lps::TermKind::square : lps::TermKind::survival;
}

lps::RowValues as_row_values(SEXP numbers) {
  if (TYPEOF(numbers) != REALSXP) Rcpp::stop("A term's columns must be doubles.");
  return {REAL(numbers), Rf_xlength(numbers) > 1};
}

// The group points into `from`, which must outlive it.
lps::TermGroup as_group(const Rcpp::List& from, const lps::Standardisation& standard) {
  const auto kind = Rcpp::as<std::string>(from["kind"]);
  const R_xlen_t rows = Rf_xlength(from["log_x"]);
  lps::TermGroup group;
  group.kind = as_kind(kind);
  group.sign = kind == "entry" ? -1.0 : 1.0;
  group.at_zero = kind == "zero";
  group.rows = static_cast<std::size_t>(rows);
  group.log_x = as_row_values(from["log_x"]);
  group.weight = as_row_values(from["weight"]);
  if (kind == "interval" || kind == "square") group.other = as_row_values(from["other"]);
  const Axis effects = standard.scale.size();
  if (effects == 0) return group;
  const auto stride = static_cast<Axis>(lps::padded_rows(group.rows));
  std::vector<double> standardised(static_cast<std::size_t>(stride * effects));
  const double* column = as_row_values(from["covariates"]).data;
  for (Axis e = 0; e < effects; ++e, column += rows) {
    std::transform(column, column + rows, standardised.begin() + e * stride,
                   [&](double x) { return (x - standard.centre[e]) / standard.scale[e]; });
  }
  group.covariates = group.own(std::move(standardised));
  return group;
}

lps::Terms as_terms(const Rcpp::List& from, const lps::Standardisation& standard) {
  lps::Terms terms{{}, static_cast<std::size_t>(standard.scale.size()), from["constant"]};
  const Rcpp::List groups = from["groups"];
  for (SEXP group : groups) terms.groups.push_back(as_group(group, standard));
  return terms;
}

lps::Problem as_problem(const Rcpp::List& model) {
  lps::Problem problem{{}, {}, {as_vector(model["centre"]), as_vector(model["scale"])}, {}};
  lps::Model variant{lps::as_choices(model), Rcpp::as<lps::Axes>(model["free"]),
                     as_vector(model["held"]), Rcpp::as<bool>(model["signed_lambda"])};
  for (const int maximum : Rcpp::as<std::vector<int>>(model["maximum"])) {
    variant.choices.system = maximum != 0 ? lps::System::maximum : lps::System::minimum;
    for (const double m : Rcpp::as<std::vector<double>>(model["m"])) {
      variant.held[lps::kM] = std::log(m);
      problem.variants.push_back(variant);
    }
  }
  return problem;
}

void set_terms(lps::Problem& problem, const Rcpp::List& terms) {
  problem.terms = as_terms(terms, problem.covariates);
  problem.spread = lps::spread_of(problem.terms);
}

std::vector<Vector> as_starts(const Rcpp::List& starts) {
  std::vector<Vector> vectors;
  for (SEXP start : starts) vectors.push_back(as_vector(start));
  return vectors;
}

// Statuses and places count from 1, as in R.
Rcpp::List as_list(const lps::Optimum& optimum) {
  Rcpp::IntegerVector places(optimum.places.size());
  std::transform(optimum.places.begin(), optimum.places.end(), places.begin(),
                 [](lps::Place place) { return static_cast<int>(place) + 1; });
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("working") = as_numeric(optimum.working), Named("value") = optimum.value,
      Named("status") = static_cast<int>(optimum.status) + 1, Named("places") = places,
      Named("covariance") = as_matrix(optimum.covariance),
      Named("maximum") = optimum.choices.system == lps::System::maximum,
      Named("at") = as_numeric(optimum.at), Named("withheld") = optimum.withheld);
}

void poll() { Rcpp::checkUserInterrupt(); }

lps::Coordinates coordinates_of(const lps::Problem& problem, bool maximum) {
  lps::Model model = problem.variants.front();
  model.choices.system = maximum ? lps::System::maximum : lps::System::minimum;
  return {model, problem.spread, problem.covariates};
}

}  // namespace

// The pointer lives for one fit, and is never stored. It protects the terms that it reads.
// [[Rcpp::export(rng = false)]]
SEXP cpp_problem(const Rcpp::List& terms, const Rcpp::List& model) {
  auto problem = std::make_unique<lps::Problem>(as_problem(model));
  set_terms(*problem, terms);
  return Rcpp::XPtr<lps::Problem>(problem.release(), true, R_NilValue, terms);
}

// R's collector does not see the problem's memory, so it is given back at once.
// [[Rcpp::export(rng = false)]]
void cpp_release(SEXP problem) { Rcpp::XPtr<lps::Problem>(problem).release(); }

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_search(SEXP problem, const Rcpp::List& starts, bool global) {
  Rcpp::List optima;
  for (const lps::Optimum& optimum :
       lps::search(*Rcpp::XPtr<lps::Problem>(problem), as_starts(starts), global, poll)) {
    optima.push_back(as_list(optimum));
  }
  return optima;
}

// The highest maximum for each of many samples, or NULL where there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_search_each(const Rcpp::List& samples, const Rcpp::List& model,
                           const Rcpp::List& starts, bool global) {
  lps::Problem problem = as_problem(model);
  const std::vector<Vector> vectors = as_starts(starts);
  Rcpp::List best(samples.size());
  for (R_xlen_t i = 0; i < samples.size(); ++i) {
    if (i % 16 == 15) poll();
    set_terms(problem, samples[i]);
    const std::vector<lps::Optimum> optima = lps::search(problem, vectors, global, poll);
    if (!optima.empty()) best[i] = as_list(optima.front());
  }
  return best;
}

// The objective at given coordinates, with what optim() needs.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_objective(SEXP pointer, const Rcpp::NumericVector& at, bool maximum) {
  const lps::Problem& problem = *Rcpp::XPtr<lps::Problem>(pointer);
  const lps::Coordinates box = coordinates_of(problem, maximum);
  const lps::Poll polling = poll;
  const lps::Point point =
      lps::Objective(problem.terms, box, polling)(as_vector(at), box.model().free);
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("value") = point.value, Named("gradient") = as_numeric(point.gradient),
      Named("working") = as_numeric(box.to_working(point.at)),
      Named("lower") = as_numeric(box.lower()), Named("upper") = as_numeric(box.upper()));
}

// `axis` counts from 0.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_coordinate_range(const std::string& series, bool signed_lambda, int axis) {
  const auto [lower, upper] = lps::coordinate_range(lps::as_series(series), signed_lambda, axis);
  return {lower, upper};
}

// Derivatives in the parameters themselves; `directions` count from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_member_terms(const Rcpp::List& terms, const Rcpp::List& member,
                            const std::vector<int>& directions) {
  Vector gradient = Vector::Zero(lps::kParameterCount);
  lps::Matrix hessian = lps::Matrix::Zero(lps::kParameterCount, lps::kParameterCount);
  const double value = lps::differentiate(
      as_terms(terms, {}), lps::in_natural_parameters(lps::as_member(member), directions),
      gradient.data(), hessian.data());
  using Rcpp::Named;
  return Rcpp::List::create(Named("value") = value, Named("gradient") = as_numeric(gradient),
                            Named("hessian") = as_matrix(hessian));
}
