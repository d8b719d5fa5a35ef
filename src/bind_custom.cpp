#include "bind_custom.h"

#include <cmath>

#include "bind_laws.h"
#include "bind_problem.h"
#include "bind_values.h"
#include "estimate/custom_rows.h"

namespace lps {
namespace {

SEXP as_doubles(const Vector& from) {
  SEXP values = Rf_allocVector(REALSXP, from.size());
  std::copy_n(from.data(), from.size(), REAL(values));
  return values;
}

// Calls f(times, working, ...), where `working` holds the first `count` slots: the law's own. A
// study makes this call so often that Rcpp::Function's bookkeeping would take a tenth of its time.
SEXP call_law(SEXP f, const Vector& times, const Predictors& slots, std::size_t count, SEXP more) {
  const Guarded x(as_doubles(times));
  const Guarded working(Rf_allocVector(VECSXP, static_cast<R_xlen_t>(count)));
  for (std::size_t j = 0; j < count; ++j)
    SET_VECTOR_ELT(working, static_cast<R_xlen_t>(j), as_doubles(slots[j]));
  const Guarded call(Rf_lcons(f, Guarded(Rf_cons(x, Guarded(Rf_cons(working, more))))));
  return Rcpp::Rcpp_fast_eval(call, R_BaseEnv);
}

SEXP as_flag(bool value) { return Rf_ScalarLogical(static_cast<int>(value)); }

void copy_logs(SEXP logs, double LogLaw::*part, Axis count, LogLaw* out) {
  if (TYPEOF(logs) != REALSXP || Rf_xlength(logs) != count)
    Rcpp::stop("A custom law must give one number for each time.");
  const double* values = REAL_RO(logs);
  for (Axis i = 0; i < count; ++i) out[i].*part = values[i];
}

std::vector<CustomAxis> as_axes(const Rcpp::NumericMatrix& table) {
  std::vector<CustomAxis> axes(static_cast<std::size_t>(table.nrow()));
  for (std::size_t j = 0; j < axes.size(); ++j) {
    axes[j] = {table(j, 0),        table(j, 1),        table(j, 2),
               table(j, 3) != 0.0, table(j, 4) != 0.0, table(j, 5)};
    if (!std::isnan(table(j, 6))) axes[j].off = table(j, 6);
  }
  return axes;
}

}  // namespace

Model as_custom_model(const Rcpp::List& settings) {
  const Rcpp::List custom = settings["custom"];
  auto law = std::make_shared<CustomLaw>();
  law->axes = as_axes(custom["axes"]);
  const std::size_t count = law->axes.size();
  law->logs = [count, logs = Rcpp::Function(element(custom, "logs"))](
                  const Vector& times, const Predictors& slots, Wanted wanted, LogLaw* out) {
    const Guarded flags(
        Rf_list3(as_flag(wanted.pdf), as_flag(wanted.cdf), as_flag(wanted.survival)));
    const Guarded found(call_law(logs, times, slots, count, flags));
    if (wanted.pdf) copy_logs(VECTOR_ELT(found, 0), &LogLaw::pdf, times.size(), out);
    if (wanted.cdf) copy_logs(VECTOR_ELT(found, 1), &LogLaw::cdf, times.size(), out);
    if (wanted.survival) copy_logs(VECTOR_ELT(found, 2), &LogLaw::survival, times.size(), out);
  };
  law->is_sound = [count, is_sound = Rcpp::Function(element(custom, "is_sound"))](
                      const Vector& times, const Predictors& slots) {
    return Rf_asLogical(call_law(is_sound, times, slots, count, R_NilValue)) == 1;
  };
  Model model;
  model.regression = as_regression(settings);
  model.free = Rcpp::as<Axes>(settings["free"]);
  model.held = as_vector(settings["held"]);
  model.custom = law;
  model.parameters = static_cast<Axis>(count);
  return model;
}

}  // namespace lps

// The sum of terms for any distribution object, as `value`, and each group's unweighted `terms`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_law_terms(SEXP terms, const Rcpp::List& d) {
  using namespace lps;
  const measure::LawPointer law = as_law(d);
  const Terms all = as_terms(terms, {});
  double value = all.constant;
  std::vector<std::vector<double>> by_group;
  for (const TermGroup& group : all.groups) {
    const auto laws_at = [&](const RowValues& log_x) {
      std::vector<double> points(group.rows);
      for (std::size_t i = 0; i < group.rows; ++i) points[i] = log_x[i];
      return law->at(points);
    };
    const std::vector<LogLaw> laws = laws_at(group.log_x);
    std::vector<LogLaw> ends;
    if (group.kind == TermKind::interval) ends = laws_at(group.other);
    std::vector<double>& found = by_group.emplace_back(group.rows);
    for (std::size_t i = 0; i < group.rows; ++i) {
      found[i] = row_term(group, i, laws, ends);
      value += group.sign * group.weight[i] * found[i];
    }
  }
  return Rcpp::List::create(Rcpp::Named("value") = value, Rcpp::Named("terms") = by_group);
}
