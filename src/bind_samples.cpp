#include "bind_samples.h"

#include <algorithm>
#include <cmath>

#include "math/target.h"

namespace lps {
namespace {

// Rows whose times are positive and finite, and exact or right-censored.
class PlainSample {
 public:
  // `is_exact(i)` and `is_censored(i)` say which kind a row is; it may be neither.
  template <class Exact, class Censored>
  PlainSample(const double* time, R_xlen_t rows, Exact is_exact, Censored is_censored)
      : time_(time), rows_(rows) {
    R_xlen_t events = 0;
    for (R_xlen_t i = 0; i < rows; ++i) {
      const int exact = is_exact(i) ? 1 : 0;
      const int censored = is_censored(i) ? 1 : 0;
      if (!(time[i] > 0.0 && time[i] < kInfinity) || exact + censored == 0) return;
      events += exact;
    }
    events_ = events;
    if (events == rows) return;
    // Without a branch, which random censoring would mispredict.
    order_.resize(static_cast<std::size_t>(rows));
    R_xlen_t next[2] = {events, 0};
    for (R_xlen_t i = 0; i < rows; ++i) order_[next[is_exact(i) ? 1 : 0]++] = i;
  }

  // `whole` is the times as an R vector, which a complete sample shares; or NULL.
  [[nodiscard]] SEXP terms(SEXP whole, SEXP weights, SEXP covariates) const {
    if (events_ == 0) return R_NilValue;
    const Guarded groups(Rf_allocVector(VECSXP, events_ < rows_ ? 2 : 1));
    for (R_xlen_t k = 0; k < Rf_xlength(groups); ++k) {
      SET_VECTOR_ELT(groups, k, group(k == 0, whole, weights, covariates));
    }
    const Guarded constant(Rf_ScalarReal(0.0));
    static SEXP names = kept_names({"groups", "constant"});
    return named_list(names, {groups, constant});
  }

 private:
  [[nodiscard]] SEXP group(bool exact, SEXP whole, SEXP weights, SEXP covariates) const {
    const bool complete = events_ == rows_;
    const Guarded x(complete && !Rf_isNull(whole) ? whole : rows_of(time_, exact, 1));
    const Guarded weight(Rf_isNull(weights) ? Rf_ScalarReal(1.0)
                         : complete         ? weights
                                            : rows_of(REAL_RO(weights), exact, 1));
    const bool cut = !complete && !Rf_isNull(covariates);
    const Guarded own(cut ? rows_of(REAL_RO(covariates), exact, Rf_ncols(covariates)) : covariates);
    if (cut) {
      const Guarded size(Rf_duplicate(Rf_getAttrib(covariates, R_DimSymbol)));
      INTEGER(size)[0] = static_cast<int>(Rf_xlength(x));
      Rf_setAttrib(own, R_DimSymbol, size);
      Rf_setAttrib(own, R_DimNamesSymbol, Rf_getAttrib(covariates, R_DimNamesSymbol));
    }
    const Guarded kind(Rf_mkString(exact ? "density" : "survival"));
    const Guarded rows(complete ? R_NilValue : Rf_allocVector(INTSXP, Rf_xlength(x)));
    if (!complete) {
      const auto first = order_.begin() + (exact ? 0 : events_);
      std::transform(first, first + Rf_xlength(x), INTEGER(rows),
                     [](R_xlen_t row) { return static_cast<int>(row + 1); });
    }
    static SEXP names =
        kept_names({"kind", "x", "log_x", "weight", "other", "covariates", "given", "rows"});
    return named_list(names, {kind, x, R_NilValue, weight, R_NilValue, own, R_NilValue, rows});
  }

  [[nodiscard]] SEXP rows_of(const double* from, bool exact, R_xlen_t columns) const {
    const R_xlen_t first = exact ? 0 : events_;
    const R_xlen_t last = exact ? events_ : rows_;
    SEXP taken = Rf_allocVector(REALSXP, columns * (last - first));
    double* to = REAL(taken);
    for (R_xlen_t j = 0; j < columns; ++j, from += rows_) {
      for (R_xlen_t i = first; i < last; ++i) *to++ = from[order_.empty() ? i : order_[i]];
    }
    return taken;
  }

  const double* time_;
  R_xlen_t rows_;
  std::vector<R_xlen_t> order_;  // the exact rows, then the others; empty if all are exact
  R_xlen_t events_ = 0;          // 0 unless the rows are plain
};

bool is_doubles(SEXP values, R_xlen_t size) {
  return TYPEOF(values) == REALSXP && Rf_xlength(values) == size;
}

// Among the positive and finite values, counted as far as `enough`.
int count_distinct(std::initializer_list<SEXP> columns, int enough) {
  std::vector<double> seen;
  seen.reserve(static_cast<std::size_t>(enough));
  for (SEXP column : columns) {
    for (R_xlen_t i = 0; i < Rf_xlength(column) && static_cast<int>(seen.size()) < enough; ++i) {
      const double time = REAL_ELT(column, i);
      const bool is_new = std::find(seen.begin(), seen.end(), time) == seen.end();
      if (is_new && time > 0.0 && time < kInfinity) seen.push_back(time);
    }
  }
  return static_cast<int>(seen.size());
}

}  // namespace

SEXP plain_terms_of_times(SEXP x) {
  if (TYPEOF(x) == INTSXP && !Rf_isObject(x)) {
    return plain_terms_of_times(Guarded(Rf_coerceVector(x, REALSXP)));
  }
  if (TYPEOF(x) != REALSXP) return R_NilValue;
  const double* time = REAL_RO(x);
  if (!Rf_isObject(x) && !Rf_isArray(x)) {
    const auto always = [](R_xlen_t /*row*/) { return true; };
    return PlainSample(time, Rf_xlength(x), always, always).terms(x, R_NilValue, R_NilValue);
  }
  if (!Rf_inherits(x, "Surv") || text_of(Rf_getAttrib(x, Rf_install("type"))) != "right" ||
      !Rf_isMatrix(x) || Rf_ncols(x) != 2 || Rf_nrows(x) == 0 || !std::isnormal(time[0])) {
    return R_NilValue;
  }
  const double* status = time + Rf_nrows(x);
  const PlainSample sample(
      time, Rf_nrows(x), [status](R_xlen_t i) { return status[i] == 1.0; },
      [status](R_xlen_t i) { return status[i] == 0.0; });
  return sample.terms(R_NilValue, R_NilValue, R_NilValue);
}

}  // namespace lps

// How many distinct times are above 0 and finite, or `enough` if there are more.
// [[Rcpp::export(rng = false)]]
int cpp_distinct_times(SEXP time, SEXP upper, int enough) {
  return lps::count_distinct({time, upper}, enough);
}

// The likelihood's terms, or NULL unless the sample is plain and has so many `distinct` times.
// [[Rcpp::export(rng = false)]]
SEXP cpp_plain_terms(SEXP lifetimes, int distinct) {
  using namespace lps;
  for (const char* name : {"entry", "rtrunc", "bhazard"}) {
    if (!Rf_isNull(element(lifetimes, name))) return R_NilValue;
  }
  SEXP time = element(lifetimes, "time");
  SEXP upper = element(lifetimes, "upper");
  SEXP weights = element(lifetimes, "weights");
  SEXP covariates = element(lifetimes, "covariates");
  const R_xlen_t rows = Rf_xlength(time);
  const auto suits = [](SEXP values, R_xlen_t size) {
    return Rf_isNull(values) || is_doubles(values, size);
  };
  if (!is_doubles(time, rows) || !suits(upper, rows) || !suits(weights, rows) ||
      !suits(covariates, Rf_isMatrix(covariates) ? rows * Rf_ncols(covariates) : -1) ||
      !Rf_isNull(Rf_GetRowNames(Rf_getAttrib(covariates, R_DimNamesSymbol))) ||
      count_distinct({time}, distinct) < distinct) {
    return R_NilValue;
  }
  const double* low = REAL_RO(time);
  const double* high = Rf_isNull(upper) ? low : REAL_RO(upper);
  const PlainSample sample(
      low, rows, [=](R_xlen_t i) { return high[i] == low[i]; },
      [=](R_xlen_t i) { return high[i] == kInfinity; });
  return sample.terms(time, weights, covariates);
}

// The same for each of a list of samples.
// [[Rcpp::export(rng = false)]]
SEXP cpp_plain_terms_of_each(SEXP samples, int distinct) {
  const lps::Guarded terms(Rf_allocVector(VECSXP, Rf_xlength(samples)));
  for (R_xlen_t i = 0; i < Rf_xlength(samples); ++i) {
    SET_VECTOR_ELT(terms, i, cpp_plain_terms(VECTOR_ELT(samples, i), distinct));
  }
  return terms;
}

// Copies of the `empty` sample, each with the next `size` of the times as its first element.
// [[Rcpp::export(rng = false)]]
SEXP cpp_split_times(const Rcpp::NumericVector& times, int size, SEXP empty) {
  const lps::Guarded samples(Rf_allocVector(VECSXP, times.size() / size));
  for (R_xlen_t i = 0; i < Rf_xlength(samples); ++i) {
    SEXP sample = SET_VECTOR_ELT(samples, i, Rf_shallow_duplicate(empty));
    SEXP own = SET_VECTOR_ELT(sample, 0, Rf_allocVector(REALSXP, size));
    std::copy_n(times.begin() + i * size, size, REAL(own));
  }
  return samples;
}
