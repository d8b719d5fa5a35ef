#include "interval/region.h"

#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

#include "estimate/curvature.h"
#include "interval/quasi_newton.h"
#include "interval/trials.h"
#include "math/target.h"

namespace lps {
namespace {

constexpr int kMostTries = 5;

// From this many free axes on, Hessians are the larger part of a path's work.
constexpr std::size_t kManyAxes = 7;

// Of a coordinate. The likelihood is all but level along one so loose.
constexpr double kPlateauVariance = 1e3;

// Starts whose shapes are closer than this lie on one slope.
constexpr double kNeighbourhood = 2.6;

bool are_neighbours(const ProfileStart& a, const ProfileStart& b) {
  return a.shapes.size() > 0 && a.shapes.size() == b.shapes.size() &&
         (a.shapes - b.shapes).norm() < kNeighbourhood;
}

// The quantity at a start, and its standard error with the shapes held.
std::pair<double, double> value_and_error(const Joint& joint, const ProfileStart& start) {
  if (start.unimodal.empty()) return {joint.value(start.point.at), 0.0};
  const Point there = joint.expansion(start.point.at, false).point;
  return {there.value, rough_error(start.point, there.gradient, start.unimodal)};
}

bool is_higher(const ProfilePoint& rival, const PathEnd& known) {
  return rival.height - known.penalty.at(rival.quantity) >
         known.last.height - known.penalty.at(known.last.quantity) + 1e-6;
}

bool is_trials(const Quantity& quantity, const Problem& problem) {
  return quantity.coefficient == kM && searches_trials(problem);
}

std::vector<std::size_t> descending(const std::vector<double>& scores, bool keep_first) {
  std::vector<std::size_t> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin() + (keep_first ? 1 : 0), order.end(),
                   [&](std::size_t a, std::size_t b) { return scores[a] > scores[b]; });
  return order;
}

}  // namespace

// One quantity's joint likelihood for each choice of variants, made when it is first needed.
class ConfidenceRegion::Joints {
 public:
  Joints(const ConfidenceRegion& region, const Quantity& quantity)
      : region_(region), quantity_(quantity) {}

  const Joint& operator[](const std::vector<std::size_t>& variants) {
    return made_.try_emplace(variants, region_.problems_, variants, quantity_, region_.poll_)
        .first->second;
  }

 private:
  const ConfidenceRegion& region_;
  const Quantity& quantity_;
  std::map<std::vector<std::size_t>, Joint> made_;
};

ConfidenceRegion::ConfidenceRegion(const std::vector<Fit>& fits, double deepest, Poll poll)
    : deepest_(deepest), poll_(std::move(poll)) {
  Axis size = 0;
  for (const Fit& fit : fits) size += fit.top.working.size();
  ProfileStart top{{}, {zeros(size), 0.0, {}, {}}, {}, {}};
  std::vector<FitPart> parts;
  Matrix covariance = zeros(size, size);
  std::size_t free_axes = 0;
  bool regular = true;
  Axis first = 0;
  for (const Fit& fit : fits) {
    const Problem& problem = *problems_.emplace_back(fit.problem);
    top.variants.push_back(variant_at(problem, fit.top.side, fit.top.working));
    const Coordinates box(problem.variants[top.variants.back()], problem.spread,
                          problem.covariates);
    const Axes& free = box.model().free;
    const Point own = Objective(problem.terms, box, poll_)(box.from_working(fit.top.working), free);
    const Axis count = own.at.size();
    top.point.at.segment(first, count) = own.at;
    top.point.value += own.value;
    parts.push_back({fit.problem, parts.size(), first, own.value});

    const Axes inside = off_bounds(box, own.at, free);
    covariance.block(first, first, count, count) = covariance_among(own.hessian, inside);
    for (const Axis axis : inside) {
      if (axis >= box.model().first_effect() &&
          covariance(first + axis, first + axis) > kPlateauVariance) {
        runaways_.push_back(first + axis);
      }
    }
    regular &= box.is_exact() && inside.size() == free.size();
    free_axes += free.size();
    first += count;
  }
  if (regular && free_axes >= kManyAxes && covariance.diagonal().maxCoeff() < kPlateauVariance)
    covariance_ = std::move(covariance);

  starts_.push_back(top);
  const auto add = [this](std::vector<ProfileStart> more) {
    std::move(more.begin(), more.end(), std::back_inserter(starts_));
  };
  // With many axes each start costs Hessians, and those on the top's own slope add nothing.
  const double nearest = covariance_.size() > 0 ? 1.0 : 0.0;
  for (const FitPart& part : parts) {
    if (fits[part.index].global) add(scanned_starts(part, top, deepest, nearest, poll_));
    add(boundary_starts(part, top, deepest, poll_));
  }
}

double ConfidenceRegion::estimate(const Quantity& quantity) const {
  const ProfileStart& top = starts_.front();
  return Joint(problems_, top.variants, quantity, poll_).value(top.point.at);
}

Guess ConfidenceRegion::plainest(double drop) const {
  const ProfileStart* best = starts_.data();
  double least = distance_from_off(box_of(*best, 0), best->point.at) - 1.0;
  for (const ProfileStart& start : starts_) {
    if (start.point.value < top() - drop) continue;
    const double distance = distance_from_off(box_of(start, 0), start.point.at);
    if (distance >= least) continue;
    least = distance;
    best = &start;
  }
  if (best == starts_.data()) return {};
  const Coordinates box = box_of(*best, 0);
  return {box.to_working(best->point.at.head(box.lower().size())), box.model().side};
}

Coordinates ConfidenceRegion::box_of(const ProfileStart& start, std::size_t fit) const {
  const Problem& own = *problems_[fit];
  return {own.variants[start.variants[fit]], own.spread, own.covariates};
}

CoefficientScale ConfidenceRegion::scale_of(Axis axis) const {
  const ProfileStart& top = starts_.front();
  const Coordinates box = box_of(top, 0);
  return {box, box.to_working(top.point.at.head(box.lower().size())), axis};
}

// A quantity that is infinite at the top may be finite where some parameter is at an extreme.
std::vector<ProfileStart> ConfidenceRegion::starts_at_extremes(const Quantity& like,
                                                               double drop) const {
  std::vector<ProfileStart> starts;
  const ProfileStart& top = starts_.front();
  for (std::size_t fit = 0; fit < problems_.size(); ++fit) {
    const Problem& problem = *problems_[fit];
    const Coordinates box = box_of(top, fit);
    std::vector<Dependence> dependences = like.dependences;
    Vector& row = dependences[fit].row;
    if (row.size() == 0) row = problem.covariates.centre;
    for (const Axis slot : box.model().free) {
      if (box.owner(slot) != slot) continue;
      const auto predictor = [&](const std::vector<Setting>& settings) {
        const Vector& working = settings[fit].working;
        double sum = working[slot];
        const Axis first_effect = box.model().first_effect();
        for (Axis axis = first_effect; axis < working.size(); ++axis) {
          if (axis != slot && box.owner(axis) == slot)
            sum += working[axis] * row[axis - first_effect];
        }
        return sum;
      };
      const Quantity parameter{predictor, dependences};
      const Joint joint(problems_, top.variants, parameter, poll_);
      const double origin = joint.value(top.point.at);
      if (!std::isfinite(origin)) continue;
      for (const double sign : {-1.0, 1.0}) {
        const ProfilePoint end = ProfilePath(joint, sign, top.point.value, 0.99 * drop)
                                     .to_cutoff(top.point.at, sign * origin)
                                     .last;
        starts.push_back({top.variants, {end.at, end.height, {}, {}}, {}, {}});
      }
    }
  }
  return starts;
}

// Where an effect has run off, as for a group without events, a quantity can be level as well as
// the likelihood. These lie where the likelihood has begun to fall.
const std::vector<ProfileStart>& ConfidenceRegion::starts_off_plateaus() const {
  if (off_plateaus_) return *off_plateaus_;
  std::vector<ProfileStart> starts;
  const ProfileStart& top = starts_.front();
  for (const Axis joint_axis : runaways_) {
    std::size_t fit = 0;
    Axis axis = joint_axis;
    for (; axis >= problem(fit).variants[0].held.size(); ++fit)
      axis -= problem(fit).variants[0].held.size();
    Quantity effect{[&](const std::vector<Setting>& all) { return all[fit].working[axis]; },
                    std::vector<Dependence>(problems_.size())};
    effect.dependences[fit].effects = {axis};
    const Joint joint(problems_, top.variants, effect, poll_);
    const double origin = joint.value(top.point.at);
    const double inwards = origin < 0.0 ? 1.0 : -1.0;
    const PathEnd end = ProfilePath(joint, inwards, top.point.value, 0.5 * deepest_)
                            .to_cutoff(top.point.at, inwards * origin);
    if (end.fell) starts.push_back({top.variants, {end.last.at, end.last.height, {}, {}}, {}, {}});
  }
  return off_plateaus_.emplace(std::move(starts));
}

ConfidenceRegion::End ConfidenceRegion::furthest(
    Joints& joints, double sign, double drop,
    const std::vector<const ProfileStart*>& starts) const {
  // How far the quantity would get from each start, with its shapes held.
  const double cutoff = top() - drop;
  std::vector<double> own(starts.size());
  std::vector<double> promise(starts.size());
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const ProfileStart& start = *starts[i];
    const auto [value, error] = value_and_error(joints[start.variants], start);
    own[i] = sign * value;
    const double room = start.point.value - cutoff;
    if (own[i] == kInfinity && room >= 0.0)
      return {{kInfinity, {start.point.at, kInfinity, start.point.value}, {}, false},
              start.variants};
    promise[i] = own[i] + error * std::copysign(std::sqrt(2.0 * std::abs(room)), room);
    if (!std::isfinite(promise[i])) promise[i] = -kInfinity;
  }
  const std::vector<std::size_t> order = descending(promise, std::isfinite(own[0]));
  const auto is_outdone = [&](std::size_t i) {
    return std::any_of(order.begin() + 1, order.end(), [&](std::size_t j) {
      return promise[j] > promise[i] && are_neighbours(*starts[i], *starts[j]);
    });
  };

  const double origin = own[order[0]];
  // On a plateau the quantity's standard error is no measure of how far it can go.
  double least_unit = 0.0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (std::isfinite(own[i]) &&
        (starts[i]->point.value >= cutoff || starts[i]->shapes.size() == 0))
      least_unit = std::max(least_unit, 0.1 * (own[i] - origin));
  }
  End best{no_end(), starts[0]->variants};
  int tries = 0;
  for (const std::size_t i : order) {
    const PathEnd& known = best.path;
    if (promise[i] == -kInfinity || known.quantity == kInfinity) break;
    const bool has_end = known.quantity > -kInfinity;
    const bool is_beyond = own[i] > known.quantity && starts[i]->point.value >= cutoff;
    // A start without shapes was placed on purpose.
    if (has_end && !is_beyond && starts[i]->shapes.size() > 0 &&
        (tries >= kMostTries || promise[i] < origin + 0.5 * (known.quantity - origin) ||
         is_outdone(i))) {
      continue;
    }
    tries += starts[i]->shapes.size() > 0 ? 1 : 0;
    const Joint& joint = joints[starts[i]->variants];
    ProfilePath path(joint, sign, top(), drop);
    Vector from = starts[i]->point.at;
    if (has_end && known.fell && !is_beyond) {
      // The penalty of the best end shows whether this peak is higher there.
      const ProfilePoint rival = path.maximum(from, known.penalty);
      if (!is_higher(rival, known)) continue;
      from = rival.at;
    }
    PathEnd end = i == 0 && covariance_.size() > 0
                      ? quasi_newton_limit(joint, starts[0]->point, covariance_, sign, drop)
                      : no_end();
    if (end.quantity == -kInfinity) end = path.to_cutoff(from, origin, least_unit);
    if (end.quantity > known.quantity) best = {std::move(end), starts[i]->variants};
  }
  return best;
}

// A path keeps its whole m. This moves that too, in growing and then in shrinking strides.
ConfidenceRegion::End ConfidenceRegion::over_trials(Joints& joints, double sign, double drop,
                                                    End best) const {
  const double origin = sign * joints[starts_[0].variants].value(starts_[0].point.at);
  Axis first = 0;
  for (std::size_t fit = 0; fit < problems_.size();
       first += problem(fit++).variants[0].held.size()) {
    const std::vector<Model>& all = problem(fit).variants;
    const auto improves = [&](long stride) {
      std::vector<std::size_t> variants = best.variants;
      const Model& now = all[variants[fit]];
      variants[fit] += static_cast<std::size_t>(stride);
      if (variants[fit] >= all.size() || all[variants[fit]].side != now.side) return false;
      Vector at = best.path.last.at;
      const Axis m = first + Axis{kM};
      const Axis eta = first + Axis{kLambda};
      at[m] = all[variants[fit]].held[kM];
      // Towards Poisson's series, it is m * eta that stays.
      if (contains(now.free, kLambda) && std::abs(at[eta]) < 1.0)
        at[eta] *= std::exp(now.held[kM] - at[m]);
      ProfilePath path(joints[variants], sign, top(), drop);
      const ProfilePoint rival = path.maximum(at, best.path.penalty);
      if (!is_higher(rival, best.path)) return false;
      PathEnd end = path.to_cutoff(rival.at, origin);
      if (!(end.quantity > best.path.quantity)) return false;
      best = {std::move(end), variants};
      return true;
    };
    long stride = searches_trials(problem(fit)) ? 1 : 0;
    for (int round = 0; round < 40 && stride > 0 && best.path.fell; ++round)
      stride = improves(stride) || improves(-stride) ? 2 * stride : stride / 2;
  }
  return best;
}

bool ConfidenceRegion::is_held_back(const Joint& joint, const std::vector<std::size_t>& variants,
                                    double sign, const ProfilePoint& point) const {
  // A large whole m is all but Poisson's series, and then only trades against lambda.
  const std::vector<Model>& all = problem(0).variants;
  const bool trades = joint.quantity().coefficient == kLambda && searches_trials(problem(0)) &&
                      all[variants[0]].held[kM] == all.back().held[kM] &&
                      point.slope * sign * point.at[kLambda] < 0.0;
  // An effect is well determined all along a ridge of other parameters.
  Axes axes = joint.free();
  const Axis effect = joint.quantity().coefficient - all[0].first_effect();
  const std::vector<std::uint8_t>& targets = problem(0).covariates.targets;
  if (effect >= 0 && effect < static_cast<Axis>(targets.size()))
    axes = {targets[static_cast<std::size_t>(effect)]};
  return trades || ProfilePath(joint, sign, top(), deepest_).is_held_back(point, axes);
}

ConfidenceRegion::Limit ConfidenceRegion::limit(const Quantity& quantity, double sign,
                                                double drop) const {
  if (is_trials(quantity, problem(0))) {
    const double log_m = trials_limit(problem(0), sign, top() - drop, poll_);
    return {log_m, std::min(log_m, problem(0).variants.back().held[kM])};
  }
  Joints joints(*this, quantity);
  const double at_top = joints[starts_[0].variants].value(starts_[0].point.at);
  if (std::isnan(at_top)) return {kNaN, kNaN};
  std::vector<const ProfileStart*> starts;
  const auto add = [&starts](const std::vector<ProfileStart>& more) {
    for (const ProfileStart& start : more) starts.push_back(&start);
  };
  add(starts_);
  if (quantity.coefficient < 0) add(starts_off_plateaus());
  const std::vector<ProfileStart> extremes =
      std::isinf(at_top) ? starts_at_extremes(quantity, drop) : std::vector<ProfileStart>{};
  add(extremes);

  End end = furthest(joints, sign, drop, starts);
  if (std::isfinite(end.path.quantity)) end = over_trials(joints, sign, drop, std::move(end));
  Limit found{sign * end.path.quantity, sign * end.path.last.quantity};
  if (quantity.coefficient < 0 || !std::isfinite(end.path.quantity)) return found;
  // The search region is no part of the model, so what only that bounds is not bounded.
  const Joint& joint = joints[end.variants];
  const auto is_on_edge = [&](Axis axis) { return joint.is_on_edge(end.path.last.at, axis); };
  if (end.path.fell ? is_held_back(joint, end.variants, sign, end.path.last)
                    : std::any_of(joint.free().begin(), joint.free().end(), is_on_edge))
    found.value = scale_of(quantity.coefficient).end(sign);
  return found;
}

ConfidenceRegion::Height ConfidenceRegion::height(const Quantity& quantity, double value,
                                                  double enough) const {
  if (is_trials(quantity, problem(0))) return {height_at_trials(problem(0), value, poll_), false};
  Joints joints(*this, quantity);
  // The height that each start would keep on its way to the value.
  std::vector<double> promise(starts_.size());
  const ProfileStart* source = starts_.data();
  ProfilePoint best{{}, value, -kInfinity};
  for (std::size_t i = 0; i < starts_.size(); ++i) {
    const auto [own, error] = value_and_error(joints[starts_[i].variants], starts_[i]);
    const double distance = (own - value) / (error > 0.0 ? error : 0.3);
    promise[i] = starts_[i].point.value - 0.5 * distance * distance;
    if (std::isnan(promise[i])) promise[i] = -kInfinity;
    // A custom law's bound can be stood on, but not climbed to.
    if (i == 0 && own == value) best = {source->point.at, value, top()};
  }
  std::vector<const ProfileStart*> tried;
  for (const std::size_t i : descending(promise, true)) {
    const ProfileStart& start = starts_[i];
    const auto is_near = [&](const ProfileStart* other) { return are_neighbours(start, *other); };
    if (promise[i] == -kInfinity || std::any_of(tried.begin(), tried.end(), is_near)) continue;
    tried.push_back(&start);
    ProfilePoint found = ProfilePath(joints[start.variants], 1.0, top(), deepest_)
                             .to_value(start.point.at, value, enough);
    if (found.height > best.height) {
      best = std::move(found);
      source = &start;
    }
    if (best.height > enough || tried.size() == kMostTries) break;
  }
  return {best.height, best.height > -kInfinity &&
                           is_held_back(joints[source->variants], source->variants, 1.0, best)};
}

}  // namespace lps
