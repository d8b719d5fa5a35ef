// Bindings of the distribution functions. A public function is one call of these, which optim() and
// integrate() make thousands of times, so they check its arguments and build no R value but the
// result.
#include <algorithm>
#include <chrono>

#include "bind_family.h"
#include "bind_uniforms.h"

namespace {

using Kept = std::vector<Rcpp::RObject>;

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
    const auto start = last < n ? Clock::now() : Clock::time_point{};
    if (draw) lps::draw_uniforms(call.out + first, last - first);
    invalid |= lps::evaluate(call, first, last);
    if (last == n) break;
    const std::chrono::duration<double> taken = Clock::now() - start;
    const double fitting = 0.05 / std::max(taken.count(), 1e-9) * static_cast<double>(slab);
    slab = std::max(unit, static_cast<std::size_t>(std::min(fitting, largest_slab)) / unit * unit);
    first = last;
  }
  return invalid;
}

// A function's first argument: its values, or the number of draws.
struct Argument {
  char prefix;
  SEXP values = R_NilValue;
  R_xlen_t size;

  Argument(SEXP what, SEXP at, Kept& keep) : prefix(CHAR(STRING_ELT(what, 0))[0]) {
    if (prefix != 'r') {
      values = lps::checked_numeric(at, prefix == 'p' ? "q" : prefix == 'q' ? "p" : "x", keep);
      size = Rf_xlength(values);
      return;
    }
    const double count = lps::plain_number(at);
    size = static_cast<R_xlen_t>(
        count >= 0.0 && count < 1e9 ? count : Rf_asReal(lps::call_package("draw_count", {at})));
  }

  [[nodiscard]] lps::Request request(SEXP lower_tail, SEXP log) const {
    using lps::Function;
    const Function function = prefix == 'd'   ? Function::density
                              : prefix == 'p' ? Function::probability
                              : prefix == 'h' ? Function::hazard
                              : prefix == 'H' ? Function::cumulative_hazard
                                              : Function::quantile;
    return {function, lps::checked_flag(lower_tail, "lower.tail"),
            lps::checked_flag(log, prefix == 'p' || prefix == 'q' ? "log.p" : "log"), false};
  }
};

SEXP allocate(R_xlen_t n) {
  if (n < 100000) return Rf_allocVector(REALSXP, n);
  // A failed allocation must unwind through C++, not jump over it.
  return Rcpp::unwindProtect([n] { return Rf_allocVector(REALSXP, n); });
}

// `longest` is the first of the longest arguments, and `empty` whether any has no values.
SEXP run(lps::Call& call, const Argument& at, SEXP longest, bool empty) {
  const bool draw = at.prefix == 'r';
  const R_xlen_t n = draw ? at.size : empty || at.size == 0 ? 0 : Rf_xlength(longest);
  const Rcpp::Shield<SEXP> out(allocate(n));
  call.out = REAL(out);
  call.at = lps::as_recycled(draw ? static_cast<SEXP>(out) : at.values);
  bool invalid = false;
  if (empty) {
    std::fill_n(call.out, n, NA_REAL);
    invalid = n > 0;
  } else if (draw) {
    const Rcpp::RNGScope random_stream;
    invalid = fill(call, static_cast<std::size_t>(n), true);
  } else {
    invalid = fill(call, static_cast<std::size_t>(n), false);
  }
  if (!draw && n == Rf_xlength(longest)) SHALLOW_DUPLICATE_ATTRIB(out, longest);
  if (invalid) lps::call_package("warn_invalid", {});
  return out;
}

}  // namespace

// `what` is the function's prefix.
// [[Rcpp::export(rng = false)]]
SEXP cpp_family_function(SEXP what, SEXP at, SEXP beta, SEXP lambda, SEXP series, SEXP system,
                         SEXP m, SEXP alpha, SEXP delta, SEXP gamma, SEXP kappa, SEXP generator,
                         SEXP baseline, SEXP clock, SEXP lower_tail, SEXP log) {
  Kept keep;
  const Argument argument(what, at, keep);
  lps::Call call;
  const lps::Choices choices = call.member.choices =
      lps::checked_choices(series, system, generator, baseline, clock);
  const lps::SeriesRow& row = choices.series_row();
  const bool has_m = row.m != lps::CountRule::unused;
  if (has_m && Rf_isNull(m)) {
    lps::call_package("m_for_series", {m, Rcpp::CharacterVector{std::string(row.name)}});
  }
  static constexpr double one = 1.0;
  call.parameters[lps::kM].doubles = &one;
  const std::array<SEXP, lps::kParameterCount> given{beta, lambda, alpha, delta, gamma, kappa, m};
  lps::ParameterValues values{};
  values[lps::kM] = one;
  SEXP longest = argument.values;
  std::size_t most = static_cast<std::size_t>(argument.size);
  bool empty = false;
  for (std::size_t j = 0; j < (has_m ? lps::kParameterCount : lps::kM); ++j) {
    SEXP vector = lps::checked_numeric(given[j], lps::kParameterNames[j], keep);
    const lps::Recycled& parameter = call.parameters[j] = lps::as_recycled(vector);
    empty |= parameter.size == 0;
    if (parameter.size > most) {
      longest = vector;
      most = parameter.size;
    }
    if (parameter.size == 1) values[j] = parameter.at(0);
    const bool is_off = j > lps::kLambda && values[j] == 1.0;
    call.one_member &=
        parameter.size == 1 &&
        (is_off || lps::broken_rule(choices, static_cast<lps::Parameter>(j), values[j]) == nullptr);
  }
  call.request = argument.request(lower_tail, log);
  if (call.one_member) call.member = lps::make_member(choices, values);
  return run(call, argument, longest, empty);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_member_function(SEXP member, SEXP what, SEXP at, SEXP lower_tail, SEXP log) {
  Kept keep;
  const Argument argument(what, at, keep);
  lps::Call call;
  call.request = argument.request(lower_tail, log);
  call.member = lps::as_member(member);
  return run(call, argument, argument.values, false);
}

// The same for a distribution object; NULL unless it is a plain member.
// [[Rcpp::export(rng = false)]]
SEXP cpp_dist_function(SEXP d, int format, SEXP what, SEXP at, SEXP lower_tail, SEXP log) {
  SEXP member = lps::plain_member(d, format);
  return Rf_isNull(member) ? member : cpp_member_function(member, what, at, lower_tail, log);
}
