// Bindings of the sampler. R/bayes-unknowns.R describes the unknowns.
#include "bind_problem.h"
#include "sample/sampler.h"

namespace {

using namespace lps;
using namespace lps::sample;

LinearForm as_linear_form(SEXP from) {
  return {Rf_asReal(element(from, "constant")), Rcpp::as<Axes>(element(from, "axes")),
          Rcpp::as<std::vector<double>>(element(from, "multiples"))};
}

std::optional<ClockAnchor> as_clock_anchor(SEXP from) {
  if (Rf_isNull(from)) return std::nullopt;
  return ClockAnchor{as_linear_form(element(from, "log_time")),
                     as_linear_form(element(from, "log_alpha")),
                     as_linear_form(element(from, "log_ratio"))};
}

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
          {number("lower"), number("upper"), number("unit"), flag("loglog")},
          std::move(prior),
          {number("from"), number("to")},
          number("width"),
          flag("stretched"),
          flag("at_zero") && !flag("loglog"),
          flag("long_tailed"),
          flag("is_effect"),
          as_linear_form(element(from, "anchor")),
          as_clock_anchor(element(from, "clock"))};
}

Target as_target(SEXP pointer, const Rcpp::List& unknowns) {
  std::vector<Unknown> all;
  for (SEXP unknown : unknowns) all.push_back(as_unknown(unknown));
  return {*Rcpp::XPtr<Problem>(pointer), std::move(all)};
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

// NULL if the posterior has no density. An unknown's anchor may read only those before it.
// `anchored` is each one's mean working form plus its anchor. The function `progress` is
// told what share of a run is done.
// [[Rcpp::export(rng = false)]]
SEXP cpp_posterior(SEXP pointer, const Rcpp::List& unknowns, const Rcpp::List& peaks, int chains,
                   int length, double seed, SEXP progress) {
  Target target = as_target(pointer, unknowns);
  const Progress report = [progress](double share) {
    const Rcpp::Function tell(progress);
    tell(share);
  };
  const std::unique_ptr<Run> run = draw_posterior(
      target, as_guesses(peaks), {chains, length, static_cast<std::uint64_t>(seed), report}, poll);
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
      Named("moves") = run->schedule.moves(),
      Named("hamiltonian") = !run->schedule.dynamics.empty(), Named("efficiency") = run->efficiency,
      Named("anchored") = as_numeric(anchored), Named("logliks") = some_logliks(target, draws));
}

// For the tests: the log posterior `density` and its `gradient`, at an `offset` from a point.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_posterior_density(SEXP pointer, const Rcpp::List& unknowns, const Rcpp::List& point,
                                 const Rcpp::NumericVector& offset) {
  Target target = as_target(pointer, unknowns);
  const Guess from = as_guesses(Rcpp::List::create(point)).front();
  Position position = target.position_of(std::max(from.side, 0), from.working);
  if (offset.size() != target.size()) Rcpp::stop("The offset needs a number for each unknown.");
  position.at += as_vector(offset);
  Vector gradient = Vector::Zero(target.size());
  target.log_density(position, gradient);
  return Rcpp::List::create(Rcpp::Named("density") = target.log_density(position),
                            Rcpp::Named("gradient") = as_numeric(gradient));
}
