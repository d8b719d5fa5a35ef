#include "kernel/term_evaluator.h"

namespace lps {

namespace {

// M is what `convert` makes of the task's jets.
template <class M, int N, class Convert>
M term_in(const TermTask<N>& task, std::size_t row, Convert convert) {
  using T = Wide<M>;
  const TermColumns& columns = task.columns;
  const TermModel& model = task.model;
  TermRows<double, 1> rows{
      {columns.log_x[row]}, {columns.other.data != nullptr ? columns.other[row] : 0.0}, {}, 1};
  for (std::size_t e = 0; e < model.effect_count; ++e) {
    rows.offsets[model.targets[e]][0] +=
        model.effects[e] * columns.covariates[e * padded_rows(columns.rows) + row];
  }
  TermEvaluator<T, 1> evaluator(
      task.parameters, [&](const Jet<double, N>& x) { return widen<M>(convert(x)); }, model);
  evaluator.run(columns.kind, rows);
  const M term = plain(evaluator.term(0));
  // The evaluator holds t at the largest double.
  return value(term) < -1e303 ? M{} - kInfinity : term;
}

}  // namespace

template <int N>
Jet<double, N> exact_term(const TermTask<N>& task, std::size_t row) {
  return term_in<Jet<double, N>>(task, row, [](const Jet<double, N>& x) { return x; });
}

double exact_value(const TermTask<2>& task, std::size_t row) {
  return term_in<double>(task, row, [](const Jet<double, 2>& x) { return x.value; });
}

template Jet<double, 2> exact_term(const TermTask<2>&, std::size_t);
template Jet<double, 3> exact_term(const TermTask<3>&, std::size_t);

}  // namespace lps
