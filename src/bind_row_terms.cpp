// Bindings of the likelihood's terms one by one, before they are added up. R/search-rows.R calls
// them. Each point is a list of `working` parameters and their `side`.
#include "bind_problem.h"
#include "estimate/likelihood.h"

namespace {

using namespace lps;

// The variant on the point's side, with the point's whole m.
Model model_at(const Problem& problem, const Guess& point) {
  const auto on_side = [&point](const Model& one) { return one.side >= point.side; };
  Model model = *std::find_if(problem.variants.begin(), problem.variants.end() - 1, on_side);
  if (!model.custom) model.held[kM] = point.working[kM];
  return model;
}

}  // namespace

// A column of terms for each point.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_row_terms(SEXP pointer, const Rcpp::List& points) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  Rcpp::NumericMatrix out(static_cast<int>(problem.terms.rows()), static_cast<int>(points.size()));
  double* next = out.begin();
  for (const Guess& point : as_guesses(points)) {
    poll();
    Model model = model_at(problem, point);
    if (!model.custom) model.held = point.working;
    const Vector terms = Likelihood(problem, model, {}).terms(point.working);
    const double* term = terms.data();
    for (const TermGroup& group : problem.terms.groups) {
      for (std::size_t i = 0; i < group.rows; ++i)
        *next++ = *term++ - (group.is_density() ? group.weight[i] * group.log_x[i] : 0.0);
    }
  }
  return out;
}

// The terms' `scores` in the search's coordinates along some `axes`, and the `jacobian` of the
// working parameters in those.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_row_scores(SEXP pointer, const Rcpp::List& point, const std::vector<int>& axes) {
  const Problem& problem = *Rcpp::XPtr<Problem>(pointer);
  const Guess top = as_guesses(Rcpp::List::create(point)).front();
  const Coordinates box(model_at(problem, top), problem.spread, problem.covariates);
  const Vector at = box.from_working(top.working);
  const Matrix scores = box.chart().scores(problem.terms, at, {axes.begin(), axes.end()});
  return Rcpp::List::create(Rcpp::Named("scores") = as_matrix(scores),
                            Rcpp::Named("jacobian") = as_matrix(box.working_jacobian(at)));
}
