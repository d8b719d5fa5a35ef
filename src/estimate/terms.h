// The data of an objective: groups of weighted terms of one kind each.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "estimate/model.h"
#include "kernel/term_task.h"

namespace lps {

struct TermGroup : TermColumns {
  bool at_zero = false;  // times of 0, stood in for by a log x far below the rest
  RowValues time;        // x to the last digit, for a law that may jump there; null once condensed

  // Where the terms have clusters, that of each row whose log survival counts in one.
  const int* cluster = nullptr;
  // Where they have spells, the one at whose end each row's term is taken.
  const int* spell = nullptr;

  // What the previous group's rows are conditional on: their entry, or their truncation.
  [[nodiscard]] bool paired() const { return sign < 0.0; }
  [[nodiscard]] bool is_density() const {
    return kind == TermKind::density || kind == TermKind::excess || kind == TermKind::hazard;
  }

  // Keeps numbers alive for this group and its copies, and returns where they are.
  const double* own(std::vector<double> numbers);

  // Sets log_x from `time`.
  void take_logs();

 private:
  std::vector<std::shared_ptr<const void>> owned_;
};

// The rows that share a frailty. A cluster's delayed entries are one more, of negative weight.
struct Clusters {
  std::size_t count = 0;
  const int* events = nullptr;
  RowValues weight;
};

struct Terms {
  std::vector<TermGroup> groups;
  std::size_t effects = 0;
  double constant = 0.0;  // added to the sum

  Clusters clusters{};
  // The spans in which units keep their covariates, in order. Each has its length for a `time`, and
  // for a `spell` the one before it in its unit, or -1.
  TermGroup spells{};

  // Whether the rows depend on each other, so that none may be dropped, merged or moved.
  [[nodiscard]] bool is_grouped() const { return clusters.count > 0 || spells.rows > 0; }
  [[nodiscard]] std::size_t rows() const;
  // For a number per row, with the groups one after another. The kernels write whole registers.
  [[nodiscard]] std::size_t room() const { return rows() + padded_rows(1); }

  // One column of the covariates, in that order.
  [[nodiscard]] Vector covariate(Axis effect) const;
};

// What turns the group's densities of log x into those of x.
double log_jacobian(const TermGroup& group);

// Replaces a covariate's mean and half-range by figures from the bulk of its `sample`, where a few
// far values rule them.
void resist_outliers(std::vector<double> sample, double& centre, double& scale);

// The terms without the rows that have a far covariate, or nothing if there are none. Such a row
// is a cliff in the objective, at whose foot a climb can stall.
std::optional<Terms> without_far_rows(const Terms& terms);

// The total positive weight, and the weighted mean and standard deviation of log x.
struct Spread {
  double weight, centre, deviation;
};
Spread spread_of(const Terms& terms);

// A few hundred or thousand terms whose sum is close to that of many, or nothing if they are few.
// The scan for maxima runs on these; each maximum is then found again on all the terms.
std::optional<Terms> condense(const Terms& terms);

// The same sum, with each group in order of shape and time, and its equal rows merged. Neighbours
// then share the branches and the length of the incomplete gamma function's loops.
Terms in_order(const Terms& terms);

}  // namespace lps
