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
          flag("long_tailed"),
          as_vector(element(from, "leans"))};
}

// The log likelihood at some evenly spaced draws.
std::vector<double> some_logliks(Target& target, const Sample& draws) {
  constexpr Axis kCount = 25;
  std::vector<double> logliks;
  for (Axis k = 0; k < kCount; ++k) {
    const Position position = draws[k * draws.size() / kCount];
    logliks.push_back(target.log_density(position) - target.log_prior(position));
  }
  return logliks;
}

}  // namespace

// NULL if the posterior has no density. `typical` has the `time` and the `covariates` of the
// anchors; `anchored` is each unknown's mean working form plus its anchor.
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
  Vector anchored = Vector::Zero(target.size());
  Position position = draws[0];
  for (Axis i = 0; i < draws.size(); ++i) {
    position.side = draws.sides[i];
    position.at = draws.at.col(i);
    target.log_prior(position);
    for (Axis j = 0; j < target.size(); ++j) {
      workings(i, j) = target.working()[target.unknowns()[j].axis];
      coefficients(i, j) = target.coefficients()[j];
      anchored[j] += (workings(i, j) + target.anchors()[j]) / static_cast<double>(draws.size());
    }
  }
  const Evidence evidence = bridge(draws.log_ratios, run->proposed, run->efficiency);
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("draws") = coefficients, Named("workings") = workings,
      Named("sides") = Rcpp::IntegerVector(draws.sides.data(), draws.sides.data() + draws.size()),
      Named("log_evidence") = evidence.logarithm, Named("evidence_error") = evidence.error,
      Named("moves") = run->pace.sweeps * (run->pace.creeps ? 2 : 1),
      Named("efficiency") = run->efficiency, Named("anchored") = as_numeric(anchored),
      Named("logliks") = some_logliks(target, draws));
}
