#include "estimate/terms.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "estimate/bins.h"
#include "kernel/dispatch.h"

namespace lps {

const double* TermGroup::own(std::vector<double> numbers) {
  const auto kept = std::make_shared<std::vector<double>>(std::move(numbers));
  owned_.push_back(kept);
  return kept->data();
}

void TermGroup::take_logs() {
  // A vector would first be filled with zeros.
  const std::shared_ptr<double> logs(new double[padded_rows(rows)],
                                     std::default_delete<double[]>());
  kernels().take_logs(time.data, rows, logs.get());
  owned_.push_back(logs);
  log_x = {logs.get()};
}

std::size_t Terms::rows() const {
  std::size_t count = 0;
  for (const TermGroup& group : groups) count += group.rows;
  return count;
}

Vector Terms::covariate(Axis effect) const {
  Vector all(rows());
  double* next = all.data();
  for (const TermGroup& group : groups) {
    const double* column =
        group.covariates + static_cast<std::size_t>(effect) * padded_rows(group.rows);
    next = std::copy_n(column, group.rows, next);
  }
  return all;
}

namespace {

constexpr std::size_t kFewForBinning = 150;
constexpr std::size_t kFewForThinning = 2000;
constexpr std::size_t kMostStrata = 4;

struct Pick {
  std::size_t row;
  double factor;
};

// The largest size of any of a row's covariates.
std::vector<double> reach_of(const TermGroup& group, std::size_t effects) {
  std::vector<double> reach(group.rows);
  for (std::size_t e = 0; e < effects; ++e) {
    const double* column = group.covariates + e * padded_rows(group.rows);
    for (std::size_t i = 0; i < group.rows; ++i) reach[i] = std::max(reach[i], std::abs(column[i]));
  }
  return reach;
}

// The most extreme rows stand for themselves, and an even sample for the rest. The golden ratio
// keeps that sample from locking on to a period in the rows' order.
std::vector<Pick> pick_rows(const TermGroup& group, std::size_t effects) {
  constexpr std::ptrdiff_t extreme = 50;
  std::vector<double> ranked(group.log_x.data, group.log_x.data + group.rows);
  std::nth_element(ranked.begin(), ranked.begin() + extreme, ranked.end());
  const double low = ranked[extreme];
  std::nth_element(ranked.begin(), ranked.end() - extreme, ranked.end());
  const double high = *(ranked.end() - extreme);
  const std::vector<double> reach = ranked = reach_of(group, effects);
  std::nth_element(ranked.begin(), ranked.end() - extreme, ranked.end());
  const double far = std::max(3.0, *(ranked.end() - extreme));
  const double rate = static_cast<double>(kFewForThinning) / static_cast<double>(group.rows);
  std::vector<Pick> picks;
  double phase = 0.0;
  for (std::size_t i = 0; i < group.rows; ++i) {
    phase += phase < 0.3819660112501051 ? 0.6180339887498949 : -0.3819660112501051;
    if (group.log_x[i] < low || group.log_x[i] > high || reach[i] > far) {
      picks.push_back({i, 1.0});
    } else if (phase < rate) {
      picks.push_back({i, 1.0 / rate});
    }
  }
  return picks;
}

TermGroup thinned(const TermGroup& group, const std::vector<Pick>& picks, std::size_t effects) {
  const std::size_t rows = picks.size();
  std::vector<double> log_x(rows);
  std::vector<double> other(rows);
  std::vector<double> weight(rows);
  std::vector<double> covariates(padded_rows(rows) * effects);
  for (std::size_t i = 0; i < rows; ++i) {
    const std::size_t row = picks[i].row;
    log_x[i] = group.log_x[row];
    weight[i] = group.weight[row] * picks[i].factor;
    if (group.other.data != nullptr) other[i] = group.other[row];
    for (std::size_t e = 0; e < effects; ++e) {
      covariates[e * padded_rows(rows) + i] = group.covariates[e * padded_rows(group.rows) + row];
    }
  }
  TermGroup out = group;
  out.rows = rows;
  out.log_x = {out.own(std::move(log_x))};
  out.time = {};
  if (group.other.data != nullptr) out.other = {out.own(std::move(other))};
  out.weight = {out.own(std::move(weight))};
  out.covariates = out.own(std::move(covariates));
  return out;
}

double median_of(std::vector<double>& values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// The last covariate, if it takes few values. It is that of `anc`, where there is one.
const double* last_column_if_few(const TermGroup& group, std::size_t effects) {
  if (effects == 0) return nullptr;
  const double* column = group.covariates + (effects - 1) * padded_rows(group.rows);
  std::set<double> values;
  for (std::size_t row = 0; row < group.rows && values.size() <= kMostStrata; ++row)
    values.insert(column[row]);
  return values.size() <= kMostStrata ? column : nullptr;
}

}  // namespace

double log_jacobian(const TermGroup& group) {
  return group.is_density() ? -kernels().summarise_logs(group, 0.0).sum : 0.0;
}

void resist_outliers(std::vector<double> sample, double& centre, double& scale) {
  const double median = median_of(sample);
  sample.erase(std::remove(sample.begin(), sample.end(), median), sample.end());
  if (sample.empty()) return;
  for (double& x : sample) x = std::abs(x - median);
  const double spread = median_of(sample);
  if (scale <= 20.0 * spread) return;
  centre = median;
  scale = 3.0 * spread;
}

Spread spread_of(const Terms& terms) {
  const double origin = terms.groups.front().log_x[0];
  double weight = 0.0;
  double sum = 0.0;
  double squares = 0.0;
  for (const TermGroup& group : terms.groups) {
    if (group.paired() || group.at_zero) continue;
    const LogSummary own = kernels().summarise_logs(group, origin);
    weight += own.weight;
    sum += own.sum;
    squares += own.squares;
  }
  const double gap = sum / weight - origin;
  return {weight, sum / weight, std::sqrt(std::max(0.0, squares / weight - gap * gap))};
}

std::optional<Terms> without_far_rows(const Terms& terms) {
  if (terms.effects == 0 || terms.is_grouped()) return std::nullopt;
  constexpr double far = 100.0;
  const auto has_far_row = [&terms](const TermGroup& group) {
    const double* end = group.covariates + terms.effects * padded_rows(group.rows);
    return std::any_of(group.covariates, end, [](double x) { return std::abs(x) > far; });
  };
  if (std::none_of(terms.groups.begin(), terms.groups.end(), has_far_row)) return std::nullopt;
  Terms near{{}, terms.effects, terms.constant};
  for (const TermGroup& group : terms.groups) {
    const std::vector<double> reach = reach_of(group, terms.effects);
    std::vector<Pick> picks;
    for (std::size_t i = 0; i < group.rows; ++i) {
      if (reach[i] <= far) picks.push_back({i, 1.0});
    }
    if (!picks.empty()) near.groups.push_back(thinned(group, picks, terms.effects));
  }
  if (near.groups.empty()) return std::nullopt;
  return near;
}

Terms in_order(const Terms& terms) {
  if (terms.is_grouped()) return terms;
  Terms sorted{{}, terms.effects, terms.constant};
  for (const TermGroup& group : terms.groups) {
    std::vector<std::size_t> rows(group.rows);
    std::iota(rows.begin(), rows.end(), 0);
    const double* stratum = last_column_if_few(group, terms.effects);
    const auto key = [&](std::size_t row) {
      return std::tuple(stratum != nullptr ? stratum[row] : 0.0, group.log_x[row], row);
    };
    std::sort(rows.begin(), rows.end(),
              [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    const bool by_time_alone = terms.effects == 0 && group.other.data == nullptr;
    std::vector<Pick> picks;
    for (const std::size_t row : rows) {
      const std::size_t last = picks.empty() ? row : picks.back().row;
      if (last != row && by_time_alone && group.log_x[row] == group.log_x[last] &&
          group.weight[row] == group.weight[last]) {
        picks.back().factor += 1.0;
      } else {
        picks.push_back({row, 1.0});
      }
    }
    sorted.groups.push_back(thinned(group, picks, terms.effects));
  }
  return sorted;
}

std::optional<Terms> condense(const Terms& terms) {
  if (terms.rows() <= kFewForBinning || terms.is_grouped()) return std::nullopt;
  Terms few{{}, terms.effects, terms.constant};
  std::vector<Pick> picks;
  bool can_bin = false;
  for (auto next = terms.groups.begin(); next != terms.groups.end();) {
    const TermGroup& group = *next++;
    const bool has_pair = next != terms.groups.end() && next->paired();
    // Entries follow their exits: on its own, a sample of either could make the sum unbounded.
    if (!group.paired()) {
      can_bin = terms.effects == 0 && group.other.data == nullptr &&
                !(has_pair && next->other.data != nullptr);
    }
    if (group.rows <= (can_bin ? kFewForBinning : 2 * kFewForThinning)) {
      few.groups.push_back(group);
    } else if (can_bin) {
      few.groups.push_back(binned(group));
    } else {
      if (!group.paired()) picks = pick_rows(group, terms.effects);
      few.groups.push_back(thinned(group, picks, terms.effects));
    }
  }
  if (few.rows() == terms.rows()) return std::nullopt;
  return few;
}

}  // namespace lps
