// A call's parameters as Packs, block by block.
#pragma once

#include "family/chain.h"
#include "kernel/call.h"

namespace lps {
inline namespace LPS_TARGET {

// Long enough to amortise a step's constants, short enough to stay in the first-level cache.
constexpr std::size_t kBlockValues = 512;
constexpr std::size_t kBlockPacks = kBlockValues / kLanes;

// `count` elements as whole Packs: in place if they lie so, else copied to `spare` and padded.
inline const double* whole_packs(const Recycled& from, std::size_t first, std::size_t count,
                                 double* spare) {
  const std::size_t padded = packs_for(count) * kLanes;
  if (from.doubles != nullptr && count == padded && first + count <= from.size) {
    return from.doubles + first;
  }
  from.copy(first, count, spare);
  for (std::size_t i = count; i < padded; ++i) spare[i] = spare[count - 1];
  return spare;
}

constexpr double kLeastParameter = 1e-100;

LPS_INLINE PackMask is_within(Pack x, double least, double most) {
  return min(max(x, constant<Pack>(least)), constant<Pack>(most)) == x;
}

// The values of a parameter that the vector tier takes.
struct Rule {
  double least, most;
  double edge = 0.0;  // of a lambda that has yet to become eta
  bool whole = false;

  // Clears the trust of lanes that the scalar tier must take, and leaves a harmless value there.
  LPS_INLINE Pack admit(Pack& x, Pack trust) const {
    if (edge != 0.0) {
      trust = select(edge * x < 1.0, trust, Pack{});
      x = -edge * log1p(-edge * x);
    }
    if (whole) trust = select((x + kRounder) - kRounder == x, trust, Pack{});
    const auto ordinary = is_within(x, least, most);
    x = select(ordinary, x, constant<Pack>(0.5));
    return select(ordinary, trust, Pack{});
  }
};

class VectorParameters {
 public:
  explicit VectorParameters(const Call& call) : call_(call), choices_(call.member.choices) {
    const Member& member = call.member;
    Active active{};
    for (std::size_t j = 0; j < kParameterCount; ++j) {
      const ParameterRow& row = kParameters[j];
      varies_[j] =
          call.one_member ? call.working[j].doubles != nullptr : call.parameters[j].size > 1;
      any_varies_ |= varies_[j];
      if (!varies_[j]) {
        columns_[j][0] =
            constant<Pack>(call.one_member ? member.*row.field : call.parameters[j].at(0));
      }
      active[j] = differs(j, row.off);
      shapes_[j] = column(j);
    }
    plan_ = make_plan(choices_, active);
    const bool mixed = plan_.mixed && plan_.start != Start::polynomial;
    plain_ = choices_.is_plain() && plan_.start != Start::gamma && plan_.start != Start::polynomial;
    log_beta_serves_ =
        call.one_member && !mixed && (!choices_.is_plain() || (!plain_ && differs(kAlpha, 1.0)));
    share_varies_ = mixed && (varies_[kBeta] || varies_[kDelta]);
    shapes_[kBeta] = log_beta();
    shapes_.share = share();
    shapes_.delta_power = 0.0;
    common_trust_ = constant<Pack>(1.0);
    for (std::size_t j = 0; j < kParameterCount; ++j) {
      if (varies_[j] || columns_[j][0][0] == kParameters[j].usual) continue;
      common_trust_ = rule_for(j).admit(columns_[j][0], common_trust_);
    }
    share_[0] = mixed && !share_varies_ ? share_at(0) : constant<Pack>(1.0);
    simple_ = plain_ && !differs(kAlpha, 1.0) && common_trust_[0] != 0.0 &&
              call.request.function != Function::quantile && !(varies_[kBeta] && call.one_member) &&
              std::count(varies_ + kBeta + 1, varies_ + kParameterCount, true) == 0;
    if (simple_) any_varies_ = false;
    if (varies_[kBeta]) return;
    log_beta_[0] = call.one_member ? constant<Pack>(member.log_beta) : log(columns_[kBeta][0]);
  }

  void load_block(std::size_t first, std::size_t count) {
    if (!any_varies_) return;
    const std::size_t packs = packs_for(count);
    for (std::size_t i = 0; i < packs; ++i) trust_[i] = common_trust_;
    for (std::size_t j = 0; j < kParameterCount; ++j) {
      if (!varies_[j]) continue;
      double spare[kBlockValues];
      const bool working = call_.one_member;
      const double* from =
          whole_packs(working ? call_.working[j] : call_.parameters[j], first, count, spare);
      const bool logarithms = working && kParameters[j].link == Link::log;
      const Rule rule = rule_for(j);
      for (std::size_t i = 0; i < packs; ++i) {
        prefetch(from + i * kLanes, kBlockValues);
        Pack x = load(from + i * kLanes);
        if (logarithms) x = exp(x);
        trust_[i] = rule.admit(x, trust_[i]);
        columns_[j][i] = x;
      }
      for (std::size_t i = 0; i < packs && j == kBeta && (working || !plain_); ++i) {
        log_beta_[i] = working ? load(from + i * kLanes) : log(columns_[j][i]);
      }
    }
    for (std::size_t i = 0; i < packs && share_varies_; ++i) share_[i] = share_at(i);
  }

  // Lambda's column holds eta.
  [[nodiscard]] Column<Pack> column(std::size_t j) const { return {columns_[j], varies_[j]}; }
  [[nodiscard]] Column<Pack> share() const { return {share_, share_varies_}; }
  [[nodiscard]] Column<Pack> log_beta() const { return {log_beta_, varies_[kBeta]}; }
  [[nodiscard]] const Shapes<Pack>& shapes() const { return shapes_; }

  // 1 in the lanes whose parameters are valid and ordinary, else 0.
  [[nodiscard]] Column<Pack> trust() const {
    return {any_varies_ ? trust_ : &common_trust_, any_varies_};
  }

  // Whether t is beta x, and all else is the same for every element and ordinary. A vector of betas
  // is then left to BetaStream.
  [[nodiscard]] bool simple() const { return simple_; }

  [[nodiscard]] bool linear() const { return choices_.is_plain() && !differs(kAlpha, 1.0); }

  // As simple(), for a polynomial baseline with no nu and no step, where beta too is one number.
  [[nodiscard]] bool simple_polynomial() const {
    return plan_.start == Start::polynomial && !plan_.weighted && plan_.size == 0 && linear() &&
           !any_varies_ && common_trust_[0] != 0.0;
  }

  [[nodiscard]] bool differs(std::size_t j, double neutral) const {
    return varies_[j] || columns_[j][0][0] != neutral;
  }

  [[nodiscard]] const Plan& plan() const { return plan_; }

  // Whether the call starts from Lindley's own formula, with t = beta x^alpha.
  [[nodiscard]] bool plain() const { return plain_; }

 private:
  [[nodiscard]] LPS_INLINE Rule rule_for(std::size_t j) const {
    if (j == kBeta && log_beta_serves_) return {0.0, kInfinity};
    const Range range = range_of(choices_, j);
    if (range.absent) return {kParameters[j].usual, kParameters[j].usual};
    if (range.any_sign) {
      return {-kLargestParameter, kLargestParameter, call_.one_member ? 0.0 : range.edge};
    }
    return {range.with_zero ? 0.0 : kLeastParameter, min(range.most, kLargestParameter), 0.0,
            range.whole};
  }

  [[nodiscard]] LPS_INLINE Pack share_at(std::size_t i) const {
    return Lindley::share(column(kBeta)[i], column(kDelta)[i]);
  }

  // One Pack more keeps the columns out of each other's sets in the cache.
  Pack columns_[kParameterCount][kBlockPacks + 1];
  Pack share_[kBlockPacks];
  Pack log_beta_[kBlockPacks];
  Pack trust_[kBlockPacks];
  Pack common_trust_;
  Plan plan_;
  const Call& call_;
  const Choices& choices_;
  Shapes<Pack> shapes_;
  bool varies_[kParameterCount] = {};
  bool any_varies_ = false;
  bool share_varies_;
  bool plain_;
  bool simple_;
  bool log_beta_serves_;
};

}  // namespace LPS_TARGET
}  // namespace lps
