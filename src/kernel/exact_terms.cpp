#include "kernel/term_evaluator.h"

namespace lps {

template <int N>
Jet<double, N> exact_term(const TermTask<N>& task, std::size_t row, double offset) {
  using T = Wide<Jet<double, N>>;
  const auto parameters =
      convert_each<T>(task.parameters, [](const Jet<double, N>& x) { return widen(x); });
  const TermColumns& columns = task.columns;
  // Beyond this log x, t overflows: the cdf is 1 there, and a log density or survival is -Inf.
  const double last =
      task.centre + (709.0 - task.parameters.scale.value - offset) / task.parameters.alpha.value;
  const bool of_cdf = columns.kind == TermKind::cdf || columns.kind == TermKind::square;
  if (columns.log_x[row] > last && !of_cdf) return {-kInfinity, {}, {}};
  const double far = last - 400.0 / task.parameters.alpha.value;  // where derivatives still fit
  const double log_x = of_cdf ? min(far, columns.log_x[row]) : columns.log_x[row];
  double other = columns.other.data != nullptr ? columns.other[row] : 0.0;
  if (columns.kind == TermKind::interval && log_x < far - 1.0) other = min(far, other);
  Law<T> laws[2];
  double least[2] = {};
  TermEvaluator<T>(parameters, task.plan, task.centre)
      .run(columns.kind, {&log_x, &other, offset != 0.0 ? &offset : nullptr, 1}, {laws, least, 1},
           {laws + 1, least + 1, 1});
  return plain(laws[0].density);
}

template Jet<double, 2> exact_term(const TermTask<2>&, std::size_t, double);
template Jet<double, 3> exact_term(const TermTask<3>&, std::size_t, double);

}  // namespace lps
