#include "kernel/term_derivatives.h"

namespace lps {
namespace {

TermRows<double, 1> one_row(const TermTask& task, std::size_t row) {
  const TermColumns& columns = task.columns;
  const TermModel& model = *task.model;
  TermRows<double, 1> rows{
      {columns.log_x[row]}, {columns.other.data != nullptr ? columns.other[row] : 0.0}, {}, 1};
  for (std::size_t e = 0; e < model.effect_count; ++e) {
    rows.offsets[model.targets[e]][0] +=
        model.effects[e] * columns.covariates[e * padded_rows(columns.rows) + row];
  }
  return rows;
}

// The evaluator holds t at the largest double.
bool is_impossible(double term) { return term < -1e303; }

}  // namespace

double exact_term(const TermTask& task, std::size_t row, double* parts) {
  const TermRows<double, 1> rows = one_row(task, row);
  TermDerivatives<Wide<Jet<double, 2>>, 1> derivatives(task);
  derivatives.run(rows);
  const double term = *derivatives.values();
  for (int k = 0; k < part_count(task); ++k)
    parts[k] = is_impossible(term) ? 0.0 : *derivatives.part(k);
  return is_impossible(term) ? -kInfinity : term;
}

double exact_value(const TermTask& task, std::size_t row) {
  const TermRows<double, 1> rows = one_row(task, row);
  TermEvaluator<Wide<double>, 1> evaluator(task);
  evaluator.run(rows);
  const double term = plain(evaluator.term(0));
  return is_impossible(term) ? -kInfinity : term;
}

}  // namespace lps
