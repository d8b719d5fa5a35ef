#include "kernel/term_evaluator.h"

namespace lps {

template <int N>
Jet<double, N> exact_term(const TermTask<N>& task, std::size_t row) {
  using T = Wide<Jet<double, N>>;
  const TermColumns& columns = task.columns;
  const TermModel& model = task.model;
  const auto parameters =
      convert_each<T>(task.parameters, [](const Jet<double, N>& x) { return widen(x); });
  TermRows<double, 1> rows{
      {columns.log_x[row]}, {columns.other.data != nullptr ? columns.other[row] : 0.0}, {}, 1};
  for (std::size_t e = 0; e < model.effect_count; ++e) {
    rows.offsets[model.targets[e]][0] +=
        model.effects[e] * columns.covariates[e * padded_rows(columns.rows) + row];
  }
  TermEvaluator<T, 1> evaluator(parameters, model);
  evaluator.run(columns.kind, rows);
  const Jet<double, N> term = plain(evaluator.term(0));
  // The evaluator holds t at the largest double.
  return term.value < -1e303 ? Jet<double, N>{-kInfinity, {}, {}} : term;
}

template Jet<double, 2> exact_term(const TermTask<2>&, std::size_t);
template Jet<double, 3> exact_term(const TermTask<3>&, std::size_t);

}  // namespace lps
