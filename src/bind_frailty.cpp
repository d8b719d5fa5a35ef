// Bindings of the frailty laws. R/rows-frailty.R calls them.
#include "bind_laws.h"
#include "measure/frailty_law.h"

// From the logs of laws at a frailty of 1 to the population's, or back. `variance` has one value,
// or one per point.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_averaged(const Rcpp::NumericMatrix& given, SEXP model,
                                 const Rcpp::NumericVector& variance, bool back) {
  const lps::Frailty frailty = lps::as_frailty(model);
  Rcpp::NumericMatrix logs = Rcpp::clone(given);
  auto* laws = reinterpret_cast<lps::LogLaw*>(logs.begin());
  for (int i = 0; i < logs.ncol(); ++i) {
    laws[i] = (back ? lps::measure::unaveraged : lps::measure::averaged)(
        frailty, variance[i % variance.size()], laws[i]);
  }
  return logs;
}

// The mean frailty of each cluster, given its events and its cumulative hazard.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_mean_frailty(SEXP model, double variance, const Rcpp::IntegerVector& events,
                                     const Rcpp::NumericVector& hazard) {
  const lps::Frailty frailty = lps::as_frailty(model);
  Rcpp::NumericVector means(events.size());
  for (R_xlen_t i = 0; i < means.size(); ++i)
    means[i] = std::exp(lps::measure::log_mean_frailty(frailty, variance, events[i], hazard[i]));
  return means;
}
