#include "estimate/frailty_chart.h"

#include <cmath>
#include <utility>

#include "measure/frailty.h"

namespace lps {
namespace {

constexpr double kLargestVariance = 100.0;
// Beyond this cumulative hazard, a second derivative underflows.
constexpr double kLargestHazard = 1e90;

Model without_frailty(Model model) {
  const Axis last = model.held.size() - 1;
  model.free = without(model.free, last);
  model.held.conservativeResize(last);
  model.frailty = Frailty::none;
  return model;
}

// Calls visit(cluster, term) for each term that belongs to a cluster's cumulative hazard.
template <class Visit>
void each_clustered(const Terms& terms, Visit visit) {
  Axis first = 0;
  for (const TermGroup& group : terms.groups) {
    for (std::size_t i = 0; i < group.rows && group.cluster != nullptr; ++i)
      visit(static_cast<std::size_t>(group.cluster[i]), first + static_cast<Axis>(i));
    first += static_cast<Axis>(group.rows);
  }
}

// Calls visit(cluster, term) for one term of each cluster.
template <class Visit>
void once_per_cluster(const Terms& terms, Visit visit) {
  std::vector<bool> seen(terms.clusters.count);
  each_clustered(terms, [&](std::size_t cluster, Axis term) {
    if (!seen[cluster]) visit(cluster, term);
    seen[cluster] = true;
  });
}

// For each cluster, the slopes of its sum of terms: a row, with a column for each moving axis.
Matrix cluster_scores(const Chart& chart, Terms terms, const Vector& at, const Axes& moving) {
  const auto stands_alone = [](const TermGroup& group) { return group.cluster == nullptr; };
  terms.groups.erase(std::remove_if(terms.groups.begin(), terms.groups.end(), stands_alone),
                     terms.groups.end());
  const Matrix scores = chart.scores(terms, at, moving);
  Matrix sums = Matrix::Zero(static_cast<Axis>(terms.clusters.count), scores.cols());
  for (Axis j = 0; j < scores.cols(); ++j) {
    each_clustered(terms, [&](std::size_t cluster, Axis term) {
      sums(static_cast<Axis>(cluster), j) += scores(term, j);
    });
  }
  return sums;
}

}  // namespace

FrailtyChart::FrailtyChart(const Model& model, const Spread& spread, const Covariates& covariates)
    : OuterChart(model, without_frailty(model), spread, covariates) {
  lower_[shared_] = 0.0;
  upper_[shared_] = std::log1p(kLargestVariance);
}

Vector FrailtyChart::completed(const Vector& at) const {
  Vector whole(shared_ + 1);
  const bool is_free = contains(model_.free, shared_);
  whole << at, std::log1p(is_free ? 0.3 : std::exp(model_.held[shared_]));
  return whole;
}

std::vector<double> FrailtyChart::grid(Axis axis, double from) const {
  if (axis < shared_) return inner().grid(axis, from);
  return {0.0, 0.15, 0.4, 0.8, 1.3, 2.0, 3.0, upper_[axis]};
}

Vector FrailtyChart::from_working(Vector working) const {
  Vector at = completed(inner().from_working(working.head(shared_)));
  if (contains(model_.free, shared_))
    at[shared_] = std::min(std::log1p(std::exp(working[shared_])), upper_[shared_]);
  return at;
}

Vector FrailtyChart::to_working(const Vector& at) const {
  Vector working = model_.held;
  working.head(shared_) = inner().to_working(at.head(shared_));
  if (contains(model_.free, shared_)) working[shared_] = std::log(std::expm1(at[shared_]));
  return working;
}

Matrix FrailtyChart::working_jacobian(const Vector& at) const {
  Matrix jacobian = Matrix::Zero(at.size(), at.size());
  jacobian.topLeftCorner(shared_, shared_) = inner().working_jacobian(at.head(shared_));
  if (contains(model_.free, shared_) && at[shared_] > 0.0)
    jacobian(shared_, shared_) = -1.0 / std::expm1(-at[shared_]);
  return jacobian;
}

std::vector<FrailtyChart::Part> FrailtyChart::cluster_parts(const Terms& terms,
                                                            const Vector& values,
                                                            double coordinate) const {
  const Clusters& clusters = terms.clusters;
  std::vector<Part> parts(clusters.count);
  each_clustered(terms,
                 [&](std::size_t cluster, Axis term) { parts[cluster].value += values[term]; });
  const Part variance = expm1(Part{coordinate, {0.0, 1.0}, {}});
  for (std::size_t c = 0; c < parts.size(); ++c) {
    const double weight = clusters.weight[c];
    const double hazard = -parts[c].value / weight;
    if (!(hazard < kLargestHazard)) {
      parts[c] = {-kInfinity, {}, {}};
      continue;
    }
    const Part in_sum{std::max(hazard, 0.0), {-1.0 / weight, 0.0}, {}};
    parts[c] = log_frailty_moment(model_.frailty, clusters.events[c], in_sum, variance) * weight;
  }
  return parts;
}

Terms FrailtyChart::reweighted(const Terms& terms, const std::vector<Part>& parts) {
  Terms out = terms;
  for (TermGroup& group : out.groups) {
    if (group.cluster == nullptr) continue;
    std::vector<double> weights(group.rows);
    for (std::size_t i = 0; i < group.rows; ++i)
      weights[i] = group.weight[i] * parts[static_cast<std::size_t>(group.cluster[i])].first[0];
    group.weight = {group.own(std::move(weights))};
  }
  return out;
}

double FrailtyChart::evaluate(const Terms& terms, const Vector& at, const Axes& moving,
                              Vector& gradient, Matrix& hessian, Accuracy accuracy) const {
  const Vector point = at.head(shared_);
  Vector values = inner().terms_at(terms, point);
  const std::vector<Part> parts = cluster_parts(terms, values, at[shared_]);
  each_clustered(terms, [&](std::size_t /*cluster*/, Axis term) { values[term] = 0.0; });
  Part total{terms.constant + values.sum(), {}, {}};
  for (const Part& part : parts) total = total + part;
  if (!std::isfinite(total.value)) return -kInfinity;

  const Axes inside = without(moving, shared_);
  Vector slope = Vector::Zero(shared_);
  Matrix bend = Matrix::Zero(shared_, shared_);
  // A custom law is also tested here for being more than rounding noise.
  const bool is_needed = !inside.empty() || model_.custom;
  if (is_needed && !std::isfinite(inner().evaluate(reweighted(terms, parts), point, inside, slope,
                                                   bend, accuracy)))
    return -kInfinity;
  if (moving.empty()) return total.value;
  gradient.head(shared_) = slope;
  hessian.topLeftCorner(shared_, shared_) = bend;
  const bool variance_moves = inside.size() < moving.size();
  if (variance_moves) {
    gradient[shared_] = total.first[1];
    hessian(shared_, shared_) = total.second[pair_index(1, 1)];
  }
  if (inside.empty() || accuracy == Accuracy::gradient) return total.value;

  const Matrix sums = cluster_scores(inner(), terms, point, inside);
  const auto seconds = [&parts](int pair) {
    Vector column(parts.size());
    for (std::size_t c = 0; c < parts.size(); ++c)
      column[static_cast<Axis>(c)] = parts[c].second[pair];
    return column;
  };
  const Vector in_sum = seconds(pair_index(0, 0));
  const Vector across = seconds(pair_index(1, 0));
  for (Axis i = 0; i < sums.cols(); ++i) {
    const Axis axis = inside[i];
    const Vector scaled = in_sum.cwiseProduct(sums.col(i));
    for (Axis j = 0; j <= i; ++j)
      hessian(inside[j], axis) = hessian(axis, inside[j]) += scaled.dot(sums.col(j));
    if (variance_moves) hessian(axis, shared_) = hessian(shared_, axis) = across.dot(sums.col(i));
  }
  return total.value;
}

Matrix FrailtyChart::scores(const Terms& terms, const Vector& at, const Axes& moving) const {
  const Vector point = at.head(shared_);
  const std::vector<Part> parts = cluster_parts(terms, inner().terms_at(terms, point), at[shared_]);
  const Axes inside = without(moving, shared_);
  Matrix scores = Matrix::Zero(static_cast<Axis>(terms.rows()), static_cast<Axis>(moving.size()));
  scores.leftCols(static_cast<Axis>(inside.size())) =
      inner().scores(reweighted(terms, parts), point, inside);
  if (inside.size() == moving.size()) return scores;
  once_per_cluster(terms, [&](std::size_t cluster, Axis term) {
    scores(term, scores.cols() - 1) = parts[cluster].first[1];
  });
  return scores;
}

Vector FrailtyChart::terms_at(const Terms& terms, const Vector& at) const {
  Vector values = inner().terms_at(terms, at.head(shared_));
  const std::vector<Part> parts = cluster_parts(terms, values, at[shared_]);
  each_clustered(terms, [&](std::size_t /*cluster*/, Axis term) { values[term] = 0.0; });
  once_per_cluster(terms,
                   [&](std::size_t cluster, Axis term) { values[term] = parts[cluster].value; });
  return values;
}

}  // namespace lps
