#include "estimate/bins.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "kernel/dispatch.h"

namespace lps {
namespace {

struct Moments {
  double weight = 0.0, sum = 0.0, squares = 0.0;

  void add(const Moments& more) {
    weight += more.weight;
    sum += more.sum;
    squares += more.squares;
  }
  [[nodiscard]] double mean() const { return sum / weight; }
  [[nodiscard]] double deviation() const {
    return std::sqrt(std::max(0.0, squares / weight - mean() * mean()));
  }
};

constexpr double kFewForCoarseBins = 400.0;  // in rows, and in weight
constexpr std::size_t kManyForFineBins = 100000;
constexpr std::size_t kFewForPatterns = 300;
constexpr std::size_t kMostPatterns = 64;

// The error of the sum grows with its weight, and falls as the fourth power of this. With the
// finest, the top is so near that one pass over all the rows confirms it.
std::size_t parts_for(std::size_t rows, double weight) {
  if (rows >= kManyForFineBins) return 128;
  return std::max(weight, static_cast<double>(rows)) <= kFewForCoarseBins ? 16 : 32;
}

struct Grain {
  std::size_t parts;  // a run has at most this share of the weight, and of the range
  double taper;       // and at most this share of the weight on its nearer side
};

// Runs of neighbours, in log x less its least. They are short in log x and light in weight, and
// shrink towards the ends, where ridges are decided.
std::vector<Moments> runs_of(const TermGroup& group, const LogSummary& all, Grain grain) {
  const std::size_t cell_count = std::min<std::size_t>(16384, 2 * group.rows);
  const double per_unit =
      static_cast<double>(cell_count - 1) / std::max(all.most - all.least, 1e-300);
  std::vector<Moments> cells(cell_count);
  for (std::size_t i = 0; i < group.rows; ++i) {
    const double x = group.log_x[i] - all.least;
    const double weight = group.weight[i];
    cells[static_cast<std::uint32_t>(x * per_unit)].add({weight, weight * x, weight * x * x});
  }
  // Without a branch, which would be mispredicted at every other cell.
  std::vector<std::uint16_t> filled(cell_count);
  std::size_t count = 0;
  for (std::size_t i = 0; i < cell_count; ++i) {
    filled[count] = static_cast<std::uint16_t>(i);
    count += cells[i].weight != 0.0 ? 1 : 0;
  }
  filled.resize(count);

  const std::size_t parts = grain.parts;
  const double heaviest = all.weight / static_cast<double>(parts);
  const std::size_t longest = cell_count / parts;
  std::vector<Moments> runs;
  runs.reserve(3 * parts);
  double before = 0.0;
  std::size_t run_start = 0;
  for (const std::size_t i : filled) {
    const Moments& cell = cells[i];
    const double most = std::min(heaviest, grain.taper * std::min(before, all.weight - before));
    if (runs.empty() || runs.back().weight + cell.weight > most || i - run_start > longest) {
      runs.push_back(cell);
      run_start = i;
    } else {
      runs.back().add(cell);
    }
    before += cell.weight;
  }
  return runs;
}

// Appends the points that stand for a group's runs.
void add_bins(const TermGroup& group, const LogSummary& all, Grain grain,
              std::vector<double>& log_x, std::vector<double>& weight) {
  const std::vector<Moments> runs = runs_of(group, all, grain);
  for (const Moments& run : runs) {
    const double mean = run.mean();
    const double half_gap = run.deviation();
    const auto add = [&](double gap, double share) {
      log_x.push_back(all.least + mean + gap);
      weight.push_back(share * run.weight);
    };
    if (half_gap > 1e-6 * mean) {
      add(-half_gap, 0.5);
      add(half_gap, 0.5);
    } else {
      add(0.0, 1.0);
    }
  }
}

TermGroup with_points(TermGroup group, std::vector<double> log_x, std::vector<double> weight) {
  group.rows = log_x.size();
  group.log_x = {group.own(std::move(log_x))};
  group.time = {};
  group.weight = {group.own(std::move(weight))};
  return group;
}

struct Pattern {
  std::vector<double> log_x, weight;
};

// The rows of each pattern of covariates, in the patterns' order; none if there are over `most`.
using Patterns = std::map<std::vector<double>, Pattern>;

Patterns patterns_of(const TermGroup& group, std::size_t effects, std::size_t most) {
  Patterns patterns;
  std::vector<double> row(effects);
  for (std::size_t i = 0; i < group.rows; ++i) {
    for (std::size_t e = 0; e < effects; ++e)
      row[e] = group.covariates[e * padded_rows(group.rows) + i];
    Pattern& pattern = patterns[row];
    if (patterns.size() > most) return {};
    pattern.log_x.push_back(group.log_x[i]);
    pattern.weight.push_back(group.weight[i]);
  }
  return patterns;
}

TermGroup binned_patterns(const TermGroup& group, const Patterns& patterns, std::size_t effects) {
  const auto all_parts = static_cast<double>(parts_for(group.rows, 0.0));
  std::vector<double> log_x;
  std::vector<double> weight;
  std::vector<const double*> covariates;  // of each point
  for (const auto& [row, pattern] : patterns) {
    const TermGroup own = with_points(group, pattern.log_x, pattern.weight);
    const double share = static_cast<double>(own.rows) / static_cast<double>(group.rows);
    const Grain grain{static_cast<std::size_t>(4.0 + all_parts * share / 4.0), 1.0};
    add_bins(own, kernels().summarise_logs(own, 0.0), grain, log_x, weight);
    covariates.resize(log_x.size(), row.data());
  }
  TermGroup out = with_points(group, std::move(log_x), std::move(weight));
  std::vector<double> columns(padded_rows(out.rows) * effects);
  for (std::size_t e = 0; e < effects; ++e) {
    for (std::size_t i = 0; i < out.rows; ++i)
      columns[e * padded_rows(out.rows) + i] = covariates[i][e];
  }
  out.covariates = out.own(std::move(columns));
  return out;
}

}  // namespace

TermGroup binned(const TermGroup& group) {
  const LogSummary all = kernels().summarise_logs(group, 0.0);
  std::vector<double> log_x;
  std::vector<double> weight;
  add_bins(group, all, {parts_for(group.rows, all.weight), 0.5}, log_x, weight);
  return with_points(group, std::move(log_x), std::move(weight));
}

std::optional<Terms> binned_by_pattern(const Terms& terms) {
  const auto is_plain = [](const TermGroup& group) {
    return group.other.data == nullptr && !group.paired();
  };
  if (terms.effects == 0 || terms.rows() < kFewForPatterns ||
      !std::all_of(terms.groups.begin(), terms.groups.end(), is_plain)) {
    return std::nullopt;
  }
  Terms few = terms;
  for (TermGroup& group : few.groups) {
    const Patterns patterns = patterns_of(group, terms.effects, kMostPatterns);
    if (patterns.empty()) return std::nullopt;
    group = binned_patterns(group, patterns, terms.effects);
  }
  if (2 * few.rows() > terms.rows()) return std::nullopt;
  return few;
}

}  // namespace lps
