// Bindings of the distribution functions. A public function is one call of these, which optim() and
// integrate() make thousands of times, so they check its arguments and build no R value but the
// result.
#include "bind_functions.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>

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

// In the order of lps::Parameter; a null pointer stands for the usual value.
using Given = std::array<SEXP, lps::kParameterCount>;

SEXP run_given(const Argument& argument, const lps::Choices& choices, Given given, SEXP lower_tail,
               SEXP log, Kept& keep) {
  const lps::ParameterValues& usual = lps::kUsualValues;
  const lps::SeriesRow& row = choices.series_row();
  if (row.m == lps::CountRule::unused) given[lps::kM] = nullptr;
  if (given[lps::kM] == R_NilValue) {
    lps::call_package("m_for_series", {R_NilValue, Rcpp::CharacterVector{std::string(row.name)}});
  }
  lps::Call call;
  call.member.choices = choices;
  lps::ParameterValues values = usual;
  SEXP longest = argument.values;
  auto most = static_cast<std::size_t>(argument.size);
  bool empty = false;
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    call.parameters[j].doubles = &usual[j];
    if (given[j] == nullptr) continue;
    SEXP vector = lps::checked_numeric(given[j], lps::kParameterNames[j], keep);
    const lps::Recycled& parameter = call.parameters[j] = lps::as_recycled(vector);
    empty |= parameter.size == 0;
    if (parameter.size > most) {
      longest = vector;
      most = parameter.size;
    }
    if (parameter.size == 1) values[j] = parameter.at(0);
    const bool is_usual = values[j] == usual[j];
    call.one_member &=
        parameter.size == 1 && (is_usual || lps::broken_rule(choices, j, values[j]) == nullptr);
  }
  call.request = argument.request(lower_tail, log);
  if (call.one_member) call.member = lps::make_member(choices, values);
  return run(call, argument, longest, empty);
}

}  // namespace

// `what` is the function's prefix, and `parameters` a list in the order of their table.
// [[Rcpp::export(rng = false)]]
SEXP cpp_family_function(SEXP what, SEXP at, SEXP parameters, SEXP series, SEXP system,
                         SEXP generator, SEXP baseline, SEXP clock, SEXP lower_tail, SEXP log) {
  Kept keep;
  const Argument argument(what, at, keep);
  const lps::Choices choices = lps::checked_choices(series, system, generator, baseline, clock);
  Given given{};
  for (R_xlen_t j = 0; j < XLENGTH(parameters); ++j)
    given.at(static_cast<std::size_t>(j)) = VECTOR_ELT(parameters, j);
  return run_given(argument, choices, given, lower_tail, log, keep);
}

// The same for a named member, since R takes longer to pass an argument than we do to use it.
// `label` has the prefix, the series and the system, and then the names of up to four parameters.
// [[Rcpp::export(rng = false)]]
SEXP cpp_named_function(SEXP label, SEXP at, SEXP lower_tail, SEXP log, SEXP first, SEXP second,
                        SEXP third, SEXP fourth) {
  constexpr R_xlen_t before_names = 3;
  Kept keep;
  const Argument argument(label, at, keep);
  const std::array<SEXP, 4> values{first, second, third, fourth};
  Given given{};
  for (R_xlen_t i = before_names, size = XLENGTH(label); i < size; ++i) {
    given.at(lps::parameter_named(label, i)) =
        values.at(static_cast<std::size_t>(i - before_names));
  }
  const lps::Choices choices = lps::named_choices(STRING_ELT(label, 1), STRING_ELT(label, 2));
  return run_given(argument, choices, given, lower_tail, log, keep);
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

SEXP lps::sum_log_density(SEXP member, SEXP x) {
  const bool numbers = TYPEOF(x) == REALSXP || TYPEOF(x) == INTSXP;
  if (!numbers || Rf_isObject(x) || Rf_isArray(x) || XLENGTH(x) == 0) return R_NilValue;
  const auto n = static_cast<std::size_t>(XLENGTH(x));
  std::array<double, 256> few;
  const Guarded many(n > few.size() ? allocate(XLENGTH(x)) : R_NilValue);
  Call call;
  call.request.log = true;
  call.member = as_member(member);
  call.at = as_recycled(x);
  call.out = n > few.size() ? REAL(many) : few.data();
  fill(call, n, false);
  const auto sum = static_cast<double>(std::accumulate(call.out, call.out + n, 0.0L));
  return std::isfinite(sum) ? Rf_ScalarReal(sum) : R_NilValue;
}
