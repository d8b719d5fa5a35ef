#include "estimate/bins.h"

#include <algorithm>
#include <cmath>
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

// The error of the sum grows with its weight, and falls as the fourth power of this. With the
// finest, the top is so near that one pass over all the rows confirms it.
std::size_t parts_for(std::size_t rows, double weight) {
  if (rows >= kManyForFineBins) return 128;
  return std::max(weight, static_cast<double>(rows)) <= kFewForCoarseBins ? 16 : 32;
}

// Runs of neighbours, in log x less its least. They are short in log x and light in weight, and
// shrink towards the ends, where ridges are decided.
std::vector<Moments> runs_of(const TermGroup& group, const LogSummary& all) {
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

  const std::size_t parts = parts_for(group.rows, all.weight);
  const double heaviest = all.weight / static_cast<double>(parts);
  const std::size_t longest = cell_count / parts;
  std::vector<Moments> runs;
  runs.reserve(3 * parts);
  double before = 0.0;
  std::size_t run_start = 0;
  for (const std::size_t i : filled) {
    const Moments& cell = cells[i];
    const double most = std::min(heaviest, 0.5 * std::min(before, all.weight - before));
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

}  // namespace

TermGroup binned(const TermGroup& group) {
  const LogSummary all = kernels().summarise_logs(group, 0.0);
  const std::vector<Moments> runs = runs_of(group, all);
  std::vector<double> log_x;
  std::vector<double> weight;
  log_x.reserve(2 * runs.size());
  weight.reserve(2 * runs.size());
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
  TermGroup out = group;
  out.rows = log_x.size();
  out.log_x = {out.own(std::move(log_x))};
  out.time = {};
  out.weight = {out.own(std::move(weight))};
  return out;
}

}  // namespace lps
