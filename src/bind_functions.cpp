// Bindings of the distribution functions.
#include <algorithm>
#include <chrono>

#include "bind_family.h"
#include "kernel/call.h"

namespace {

lps::Recycled as_recycled(SEXP vector) {
  lps::Recycled recycled;
  recycled.size = static_cast<std::size_t>(Rf_xlength(vector));
  recycled.missing = NA_REAL;
  if (TYPEOF(vector) == REALSXP) {
    recycled.doubles = REAL(vector);
  } else {
    recycled.integers = INTEGER(vector);
  }
  return recycled;
}

lps::Function as_function(const std::string& what) {
  if (what == "d") return lps::Function::density;
  if (what == "p") return lps::Function::probability;
  if (what == "h") return lps::Function::hazard;
  return what == "H" ? lps::Function::cumulative_hazard : lps::Function::quantile;
}

// Works in slabs of about 50 ms, between which R can interrupt. Random values are the quantiles
// of uniform draws; those are made on R's thread, so the thread count cannot change them.
bool fill(const lps::Call& call, std::size_t n, bool draw) {
  using Clock = std::chrono::steady_clock;
  const double largest_slab = draw ? 1U << 18U : 1U << 22U;  // draws should stay in the cache
  // Slabs are whole units: a value's last bit can depend on which others share its register, and
  // that must not depend on the clock.
  constexpr std::size_t unit = 2048;
  bool invalid = false;
  for (std::size_t first = 0, slab = unit; first < n;) {
    if (first > 0) Rcpp::checkUserInterrupt();
    const std::size_t last = std::min(n, first + slab);
    const auto start = Clock::now();
    if (draw) std::generate(call.out + first, call.out + last, unif_rand);
    invalid |= lps::evaluate(call, first, last);
    const std::chrono::duration<double> taken = Clock::now() - start;
    const double fitting = 0.05 / std::max(taken.count(), 1e-9) * static_cast<double>(slab);
    slab = std::max(unit, static_cast<std::size_t>(std::min(fitting, largest_slab)) / unit * unit);
    first = last;
  }
  return invalid;
}

// `at` is the number of draws when `what` is "r".
Rcpp::List run(lps::Call& call, const std::string& what, SEXP at, const Rcpp::List& parameters) {
  const bool draw = what == "r";
  SEXP longest = at;
  bool empty = Rf_xlength(at) == 0;
  for (SEXP parameter : parameters) {
    empty |= Rf_xlength(parameter) == 0;
    if (Rf_xlength(parameter) > Rf_xlength(longest)) longest = parameter;
  }
  const R_xlen_t n = draw ? static_cast<R_xlen_t>(Rf_asReal(at)) : empty ? 0 : Rf_xlength(longest);
  // A failed allocation must unwind through C++, not jump over it.
  Rcpp::NumericVector out = Rcpp::unwindProtect([n] { return Rf_allocVector(REALSXP, n); });
  call.out = out.begin();
  call.at = as_recycled(draw ? static_cast<SEXP>(out) : at);
  bool invalid = false;
  if (empty) {
    std::fill(out.begin(), out.end(), NA_REAL);
    invalid = n > 0;
  } else if (draw) {
    const Rcpp::RNGScope random_stream;
    invalid = fill(call, static_cast<std::size_t>(n), true);
  } else {
    invalid = fill(call, static_cast<std::size_t>(n), false);
  }
  if (!draw && n == Rf_xlength(longest)) SHALLOW_DUPLICATE_ATTRIB(out, longest);
  Rcpp::List result(2);
  result[0] = out;
  result[1] = invalid;
  return result;
}

}  // namespace

// Both return the values, and whether any was invalid.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_family_function(const std::string& what, SEXP at, const Rcpp::List& parameters,
                               const Rcpp::List& choices, bool lower_tail, bool log) {
  lps::Call call;
  call.request = {as_function(what), lower_tail, log, false};
  call.member.choices = lps::as_choices(choices);
  lps::ParameterValues values{};
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    const lps::Recycled& parameter = call.parameters[j] =
        as_recycled(parameters[static_cast<R_xlen_t>(j)]);
    if (parameter.size == 1) parameter.copy(0, 1, &values[j]);
    call.one_member &= parameter.size == 1 &&
                       lps::broken_rule(call.member.choices.series, static_cast<lps::Parameter>(j),
                                        values[j]) == nullptr;
  }
  if (call.one_member) call.member = lps::make_member(call.member.choices, values);
  return run(call, what, at, parameters);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_member_function(const std::string& what, SEXP at, const Rcpp::List& member,
                               bool lower_tail, bool log, SEXP log_beta) {
  lps::Call call;
  call.request = {as_function(what), lower_tail, log, false};
  call.member = lps::as_member(member);
  if (Rf_isNull(log_beta)) return run(call, what, at, Rcpp::List());
  call.log_beta = as_recycled(log_beta);
  return run(call, what, at, Rcpp::List::create(log_beta));
}
