#include "family/registry.h"

namespace lps {
namespace {

template <class First, class... Items>
auto rows_of(List<First, Items...> /*list*/) {
  return std::vector{First::kRow, Items::kRow...};
}

}  // namespace

const std::vector<BaselineRow>& baseline_rows() {
  static const std::vector<BaselineRow> rows = rows_of(Baselines{});
  return rows;
}

const std::vector<ClockRow>& clock_rows() {
  static const std::vector<ClockRow> rows = rows_of(Clocks{});
  return rows;
}

const std::vector<SeriesRow>& series_rows() {
  static const std::vector<SeriesRow> rows = [] {
    std::vector<SeriesRow> all = rows_of(SeriesSteps<double>{});
    for (SeriesRow& row : all) row.parts[0].step = row.name;
    all.insert(all.end(), std::begin(kComposedSeries), std::end(kComposedSeries));
    return all;
  }();
  return rows;
}

}  // namespace lps
