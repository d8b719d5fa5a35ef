// Bindings of the sampler. R/bayes-unknowns.R describes the unknowns.
#include "bind_problem.h"
#include "sample/sampler.h"

namespace {

using namespace lps;
using namespace lps::sample;

Unknown as_unknown(SEXP from) {
  const auto number = [from](const char* name) { return Rf_asReal(element(from, name)); };
  const auto flag = [&number](const char* name) { return number(name) != 0.0; };
  Prior prior{number("constant"),
              number("power"),
              number("rest_power"),
              number("rate"),
              number("mean"),
              number("sd"),
              static_cast<Prior::Of>(Rf_asInteger(element(from, "of"))),
              Rcpp::as<std::vector<double>>(element(from, "log_masses"))};
  return {Rf_asInteger(element(from, "axis")),
          {number("lower"), number("upper"), number("unit")},
          std::move(prior),
          {number("from"), number("to")},
          number("width"),
          flag("stretched"),
          flag("wall_at_zero"),
          flag("long_tailed")};
}

}  // namespace

// NULL if the posterior has no density. `typical` has the `time` and the `covariates` of the
// anchors.
// [[Rcpp::export(rng = false)]]
SEXP cpp_posterior(SEXP pointer, const Rcpp::List& unknowns, const Rcpp::List& typical,
                   const Rcpp::List& peaks, int chains, int length, double seed) {
  std::vector<Unknown> all;
  for (SEXP unknown : unknowns) all.push_back(as_unknown(unknown));
  Target target(*Rcpp::XPtr<Problem>(pointer), std::move(all),
                {std::log(Rcpp::as<double>(typical["time"])), as_vector(typical["covariates"])});
  const std::unique_ptr<Run> run = draw_posterior(
      target, as_guesses(peaks), {chains, length, static_cast<std::uint64_t>(seed)}, poll);
  if (!run) return R_NilValue;

  const Sample& draws = run->draws;
  Rcpp::NumericMatrix workings(static_cast<int>(draws.size()), static_cast<int>(target.size()));
  Rcpp::NumericMatrix coefficients(workings.nrow(), workings.ncol());
  Position position = draws[0];
  for (Axis i = 0; i < draws.size(); ++i) {
    position.side = draws.sides[i];
    position.at = draws.at.col(i);
    target.log_prior(position);
    for (Axis j = 0; j < target.size(); ++j) {
      workings(i, j) = target.working()[target.unknowns()[j].axis];
      coefficients(i, j) = target.coefficients()[j];
    }
  }
  const Evidence evidence = bridge(draws.log_ratios, run->proposed, run->efficiency);
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("draws") = coefficients, Named("workings") = workings,
      Named("sides") = Rcpp::IntegerVector(draws.sides.data(), draws.sides.data() + draws.size()),
      Named("log_evidence") = evidence.logarithm, Named("evidence_error") = evidence.error,
      Named("moves") = run->pace.sweeps * (run->pace.creeps ? 2 : 1),
      Named("efficiency") = run->efficiency);
}
