// Bindings of a law whose parameters differ from row to row, as in a regression. A law's logs are a
// matrix with a column per point, and the rows of LogLaw.
#include <algorithm>

#include "bind_laws.h"
#include "kernel/staging.h"
#include "measure/member_law.h"
#include "measure/staged_law.h"

namespace {

static_assert(sizeof(lps::LogLaw) == 4 * sizeof(double));

lps::LogLaw* laws_in(Rcpp::NumericMatrix& logs) {
  return reinterpret_cast<lps::LogLaw*>(logs.begin());
}

// `working` holds, by name, the parameters that replace the member's.
lps::Call row_call(SEXP member, SEXP working, const Rcpp::NumericVector& at) {
  lps::Call call;
  call.member = lps::as_member(member);
  call.at = lps::as_recycled(at);
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    SEXP values = lps::element(working, lps::kParameterNames[j]);
    if (TYPEOF(values) == REALSXP) call.working[j] = lps::as_recycled(values);
  }
  return call;
}

template <class Work>
void in_slabs(std::size_t n, Work work) {
  constexpr std::size_t slab = 1U << 16U;
  for (std::size_t first = 0; first < n; first += slab) {
    if (first > 0) Rcpp::checkUserInterrupt();
    work(first, std::min(n, first + slab));
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_row_logs(SEXP member, SEXP working, const Rcpp::NumericVector& log_x) {
  const lps::Call call = row_call(member, working, log_x);
  Rcpp::NumericMatrix logs = Rcpp::no_init(4, static_cast<int>(log_x.size()));
  in_slabs(call.at.size, [&](std::size_t first, std::size_t last) {
    lps::log_law(call, first, last, laws_in(logs));
  });
  return logs;
}

// The quantiles at which the survival has these logarithms.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_row_quantile(SEXP member, SEXP working, const Rcpp::NumericVector& log_s) {
  lps::Call call = row_call(member, working, log_s);
  Rcpp::NumericVector out = Rcpp::no_init(log_s.size());
  call.request = {lps::Function::quantile, false, true, false};
  call.out = out.begin();
  in_slabs(call.at.size,
           [&](std::size_t first, std::size_t last) { lps::evaluate(call, first, last); });
  return out;
}

// A column of predictions for each element of `given`. The rows' other vectors recycle to that.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_row_predict(SEXP member, SEXP working, SEXP regression,
                                    const Rcpp::NumericVector& level,
                                    const Rcpp::NumericVector& logit, const std::string& type,
                                    const std::vector<double>& at,
                                    const Rcpp::NumericVector& given) {
  using namespace lps::measure;
  const lps::Call call = row_call(member, working, given);
  const lps::Regression stages = lps::as_regression(regression);
  const Prediction what = lps::as_prediction(type);
  Rcpp::NumericMatrix out(static_cast<int>(at.size()), static_cast<int>(given.size()));
  std::fill(out.begin(), out.end(), NA_REAL);
  for (R_xlen_t i = 0; i < given.size(); ++i) {
    if (i % 64 == 63) Rcpp::checkUserInterrupt();
    const lps::Member own = lps::member_at(call, static_cast<std::size_t>(i));
    const double own_level = level[i % level.size()];
    const double own_logit = logit[i % logit.size()];
    if (std::isnan(own.log_beta + own_level + given[i]) || std::isnan(own_logit)) continue;
    const Values values =
        predict(*staged_law(member_law(own), stages, own_level, own_logit), what, at, given[i]);
    std::copy(values.begin(), values.end(), out.begin() + i * out.nrow());
  }
  return out;
}

// Stages 5 and 6, forwards or back. `level` and `logit` have one value, or one per point.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_restage(const Rcpp::NumericMatrix& given, SEXP regression,
                                const Rcpp::NumericVector& level, const Rcpp::NumericVector& logit,
                                bool back) {
  Rcpp::NumericMatrix logs = Rcpp::clone(given);
  in_slabs(static_cast<std::size_t>(logs.ncol()), [&](std::size_t first, std::size_t last) {
    const auto part = [&](const Rcpp::NumericVector& all) -> lps::Recycled {
      if (all.size() < logs.ncol()) return {all.begin()};
      return {all.begin() + first, nullptr, 0.0, last - first};
    };
    (back ? lps::unstage : lps::restage)({lps::as_regression(regression), part(level), part(logit)},
                                         laws_in(logs) + first, last - first);
  });
  return logs;
}
