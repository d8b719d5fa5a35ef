#include "bind_family.h"

#include <cmath>
#include <string>

#include "family/parameters.h"
#include "family/series.h"
#include "kernel/dispatch.h"
#include "math/threads.h"

namespace lps {

Series as_series(const std::string& name) {
  for (std::size_t i = 0; i < kSeriesTable.size(); ++i) {
    if (name == kSeriesTable[i].name) return static_cast<Series>(i);
  }
  Rcpp::stop("`series` is not one of the family's.");
}

Choices as_choices(const Rcpp::List& from) {
  const auto text = [&from](const char* name) { return Rcpp::as<std::string>(from[name]); };
  return {as_series(text("series")), text("system") == "max" ? System::maximum : System::minimum,
          text("generator") == "zb" ? Generator::zografos_balakrishnan
                                    : Generator::ristic_balakrishnan};
}

Member as_member(const Rcpp::List& from) {
  const auto number = [&from](const char* name) { return Rcpp::as<double>(from[name]); };
  return {as_choices(from), number("beta"),  number("log_beta"), number("eta"),  number("m"),
          number("alpha"),  number("delta"), number("gamma"),    number("kappa")};
}

}  // namespace lps

// [[Rcpp::export(rng = false)]]
double cpp_eta(const std::string& series, double lambda) {
  return lps::eta_from_lambda(lps::as_series(series), lambda);
}

// [[Rcpp::export(rng = false)]]
std::string cpp_broken_rule(const std::string& series, const std::string& name, double value) {
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    if (name != lps::kParameterNames[j]) continue;
    const char* rule =
        lps::broken_rule(lps::as_series(series), static_cast<lps::Parameter>(j), value);
    if (rule != nullptr) return rule;
  }
  return "";
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_instruction_sets() { return lps::instruction_sets(); }

// [[Rcpp::export(rng = false)]]
std::string cpp_instruction_set() { return lps::instruction_set(); }

// [[Rcpp::export(rng = false)]]
void cpp_use_instruction_set(const std::string& name) { lps::use_instruction_set(name); }

// [[Rcpp::export(rng = false)]]
bool cpp_use_vector_tier(bool use) { return lps::use_vector_tier(use); }

// [[Rcpp::export(rng = false)]]
int cpp_threads() { return lps::thread_count(); }

// [[Rcpp::export(rng = false)]]
void cpp_set_threads(int count) { lps::set_thread_count(count); }

// [[Rcpp::export(rng = false)]]
void cpp_note_forked() { lps::note_forked(); }

// Lambda, and its derivative in eta.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lambda(const std::string& series, const Rcpp::NumericVector& eta) {
  const lps::Series which = lps::as_series(series);
  Rcpp::NumericVector lambda(eta.size());
  Rcpp::NumericVector slope(eta.size());
  for (R_xlen_t i = 0; i < eta.size(); ++i) {
    lambda[i] = lps::lambda_from_eta(which, eta[i]);
    slope[i] = std::exp(-lps::series_row(which).edge * eta[i]);
  }
  return Rcpp::List::create(Rcpp::Named("value") = lambda, Rcpp::Named("slope") = slope);
}
