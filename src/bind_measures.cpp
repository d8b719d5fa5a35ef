// R's entry points to the measures. Each takes a distribution object.
#include <algorithm>
#include <string>
#include <utility>

#include "bind_laws.h"
#include "measure/integrals.h"
#include "measure/moments.h"
#include "measure/shape.h"

namespace {

using namespace lps::measure;

using lps::as_law;

// The values of estimate(0), ..., estimate(n - 1). If any misses the promised accuracy, the
// attribute "error" holds the worst. An overflow or an underflow is as accurate as can be.
template <class Estimator>
Rcpp::NumericVector collect(R_xlen_t n, Estimator estimate) {
  constexpr double promised = 1e-10;
  Rcpp::NumericVector out(n);
  double worst = 0.0;
  for (R_xlen_t i = 0; i < n; ++i) {
    if (i % 8 == 7) Rcpp::checkUserInterrupt();
    const Estimate found = estimate(i);
    out[i] = found.value;
    if (std::isinf(found.value) || found.value == 0.0) continue;
    worst = std::max(worst, std::fmin(found.error, infinity));  // NaN counts as infinite
  }
  if (worst > promised) out.attr("error") = worst;
  return out;
}

// Applies a batch function block by block, so that long work can be interrupted. It does not see
// NA and NaN, which pass through.
template <class Batch>
Rcpp::NumericVector map_blocks(const Rcpp::NumericVector& from, Batch batch) {
  constexpr R_xlen_t block = 4096;
  Rcpp::NumericVector out = Rcpp::clone(from);
  for (R_xlen_t start = 0; start < out.size(); start += block) {
    if (start > 0) Rcpp::checkUserInterrupt();
    const R_xlen_t end = std::min(start + block, out.size());
    Values known;
    for (R_xlen_t i = start; i < end; ++i) {
      if (!std::isnan(from[i])) known.push_back(from[i]);
    }
    const Values results = batch(known);
    auto next = results.begin();
    for (R_xlen_t i = start; i < end; ++i) {
      if (!std::isnan(from[i])) out[i] = *next++;
    }
  }
  return out;
}

Values log_function(const Distribution& law, const std::string& what, const Values& x) {
  Values out(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) out[i] = std::log(std::max(x[i], 0.0));
  if (what == "pdf") {
    out = law.log_pdf(out);
  } else {
    double lps::LogLaw::*field = &lps::LogLaw::hazard;
    if (what == "cdf") field = &lps::LogLaw::cdf;
    if (what == "survival") field = &lps::LogLaw::survival;
    const bool reverse = what == "reverse";
    const std::vector<lps::LogLaw> points = law.at(out);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const lps::LogLaw& p = points[i];
      out[i] = !reverse ? p.*field : p.cdf == -infinity ? infinity : p.pdf - p.cdf;
    }
  }
  const double below_zero = what == "survival" ? 0.0 : -infinity;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] < 0.0) out[i] = below_zero;
  }
  return out;
}

}  // namespace

// The log of "pdf", "cdf", "survival", "hazard" or "reverse".
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_law_function(Rcpp::List d, const std::string& what, Rcpp::NumericVector x) {
  const LawPointer law = as_law(d);
  return map_blocks(x, [&](const Values& block) { return log_function(*law, what, block); });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_law_predict(Rcpp::List d, const std::string& type,
                                    const std::vector<double>& at, double given) {
  return predict(*as_law(d), lps::as_prediction(type), at, given);
}

// The four logs of bind_rows.cpp.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_law_logs(Rcpp::List d, const std::vector<double>& log_x) {
  const std::vector<lps::LogLaw> points = as_law(d)->at(log_x);
  return {4, static_cast<int>(points.size()), reinterpret_cast<const double*>(points.data())};
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_law_log_quantile(Rcpp::List d, Rcpp::NumericVector log_p, bool lower_tail) {
  const LawPointer law = as_law(d);
  return map_blocks(log_p, [&](const Values& p) { return law->log_quantile(p, lower_tail); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_moment(Rcpp::List d, Rcpp::NumericVector order, bool central,
                               Rcpp::NumericVector given) {
  const LawPointer law = as_law(d);
  const R_xlen_t longer = std::max(order.size(), given.size());
  return collect(order.size() == 0 || given.size() == 0 ? 0 : longer, [&](R_xlen_t i) {
    const double power = order[i % order.size()];
    const double start = given[i % given.size()];
    if (std::isnan(power) || std::isnan(start)) return Estimate{power + start};
    return (central ? central_moment : raw_moment)(*law, power, start);
  });
}

// One of "entropy", "mgf", "mrl", "rmst" and "bonferroni", at each argument.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_measure(Rcpp::List d, const std::string& what, Rcpp::NumericVector at) {
  const LawPointer law = as_law(d);
  const auto measure = what == "entropy" ? entropy
                       : what == "mgf"   ? mgf
                       : what == "mrl"   ? mean_residual_life
                       : what == "rmst"  ? restricted_mean
                                         : bonferroni;
  return collect(at.size(), [&](R_xlen_t i) {
    return std::isnan(at[i]) ? Estimate{at[i]} : measure(*law, at[i]);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_describe(Rcpp::List d) {
  const auto all = describe(*as_law(d));
  return collect(all.size(), [&](R_xlen_t i) { return all[i]; });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_deviation(Rcpp::List d, bool about_median) {
  return collect(1, [&](R_xlen_t) { return mean_deviation(*as_law(d), about_median); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_gini(Rcpp::List d) {
  return collect(1, [&](R_xlen_t) { return gini(*as_law(d)); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_stress_strength(Rcpp::List strength, Rcpp::List stress) {
  return collect(1, [&](R_xlen_t) { return stress_strength(*as_law(strength), *as_law(stress)); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hazard_shape(Rcpp::List d) {
  const HazardShape shape = hazard_shape(*as_law(d));
  return Rcpp::List::create(Rcpp::Named("first_direction") = shape.first_direction,
                            Rcpp::Named("log_x") = shape.log_turning_points);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_expectation_nodes(Rcpp::List d, int level) {
  const Nodes nodes = expectation_nodes(*as_law(d), level);
  return Rcpp::List::create(Rcpp::Named("log_x") = nodes.log_x,
                            Rcpp::Named("weights") = nodes.weights);
}

// Restates weights on d's log density and tails as weights on its member's.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_on_member(Rcpp::List d, Rcpp::List rows) {
  const auto column = [&rows](const char* name) { return Rcpp::as<Values>(rows[name]); };
  const Values density = column("density");
  const WeightedTails sum =
      as_law(d)->on_member(density, {column("log_x"), column("cdf"), column("survival")});
  return Rcpp::List::create(Rcpp::Named("log_x") = sum.log_x, Rcpp::Named("density") = density,
                            Rcpp::Named("cdf") = sum.cdf, Rcpp::Named("survival") = sum.survival);
}
