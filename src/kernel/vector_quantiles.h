// The vector tier of the quantiles: the inverse of each stage, from the last to the first.
#pragma once

#include "family/start.h"
#include "kernel/vector_block.h"

namespace lps {
inline namespace LPS_TARGET {

// Small where the result of exp() is near either end of the doubles, at which it stops short.
LPS_INLINE Pack room_of(Pack x) { return min(x, 1e30 - 1e-270 * x); }

// A column that is known not to vary, which takes the work on it out of a loop.
struct Same {
  Pack value;
  LPS_INLINE Pack operator[](std::size_t /*i*/) const { return value; }
};

class QuantileBlock : public CallBlock {
 public:
  explicit QuantileBlock(const Call& call)
      : CallBlock(call), plan_(inverse_plan(parameters_.plan())) {}

  void run(const double* at) {
    call_.request.log ? read_tails<true>(at) : read_tails<false>(at);
    run_plan<Need::tails>(plan_, parameters_.shapes(), block());
    if (parameters_.plain()) {
      undo_plainly(at);
    } else if (plan_.start == Start::polynomial && parameters_.linear()) {
      undo_linear_polynomial();
    } else {
      undo_any_start(at);
    }
    finish<QuantileOf>();
  }

 private:
  // Both tails, from the one given or its logarithm.
  template <bool logarithm>
  LPS_NOINLINE void read_tails(const double* at) {
    const auto u = tail_of<Pack>(call_.request.lower_tail);
    const auto v = tail_of<Pack>(!call_.request.lower_tail);
    const auto tails = [&](std::size_t i) LPS_LAMBDA {
      const Pack p = load(at + i * kLanes);
      return Sided<Pack>{logarithm ? exp(p) : p, logarithm ? -expm1(p) : 1.0 - p, Pack{}};
    };
    abreast(block().size, tails, [&](std::size_t i, const Sided<Pack>& given) LPS_LAMBDA {
      laws_[i].*u = given.u;
      laws_[i].*v = given.v;
      least_[i] = given.u * given.v;
    });
  }

  LPS_NOINLINE void undo_any_start(const double* at) {
    const Block<Pack> laws = block();
    undo_start(plan_, parameters_.shapes(), laws);
    if (call_.request.log_quantile) return;
    const auto time = [&](std::size_t i) LPS_LAMBDA { return exp(laws_[i].density); };
    abreast(laws.size, time, [&](std::size_t i, Pack x) LPS_LAMBDA {
      keep_time(i, x, room_of(x));
      prefetch(at + i * kLanes, kBlockValues);
      prefetch(destination_.out + i * kLanes, kBlockValues);
    });
  }

  // Where t is beta x, a logarithm would only cost digits.
  void undo_linear_polynomial() {
    undo_polynomial(plan_, parameters_.shapes(), block());
    for (std::size_t i = 0; i < block().size; ++i) {
      const Pack x = laws_[i].density / parameters_.column(kBeta)[i];
      keep_time(i, x, x);
    }
    undo_power();
  }

  LPS_INLINE void keep_time(std::size_t i, Pack x, Pack room) {
    laws_[i].density = x;
    least_[i] = min(room, least_[i]);
  }

  LPS_NOINLINE void undo_plainly(const double* at) {
    const Block<Pack> laws = block();
    const Column<Pack> share = parameters_.share();
    // The cdf's place takes the cumulative hazard.
    set_each(laws, &Law<Pack>::cdf, [&](std::size_t i) LPS_LAMBDA {
      prefetch(at + i * kLanes, kBlockValues);
      return -log_tail(laws_[i].survival, laws_[i].cdf);
    });
    share.varies ? solve_lindley(share) : solve_lindley(Same{share[0]});
    undo_power();
  }

  // Lindley::t() over beta, in passes that are short enough for the registers.
  template <class Shares>
  LPS_INLINE void solve_lindley(const Shares share) {
    const Block<Pack> laws = block();
    const Column<Pack> beta = parameters_.column(kBeta);
    Pack inverses[kBlockPacks];
    inverses[0] = 1.0 / beta[0];
    const Column<Pack> scale{inverses, beta.varies};
    const auto start = [&](std::size_t i)
                           LPS_LAMBDA { return Lindley::quantile_start(laws_[i].cdf, share[i]); };
    abreast(laws.size, start, [&](std::size_t i, Pack t) LPS_LAMBDA {
      laws_[i].density = t;
      prefetch(destination_.out + i * kLanes);
      if (beta.varies) inverses[i] = 1.0 / beta[i];  // this pass leaves the divider idle
    });
    const auto time = [&](std::size_t i) LPS_LAMBDA {
      return Lindley::refined(laws_[i].density, laws_[i].cdf, share[i]) * scale[i];
    };
    abreast(laws.size, time, [&](std::size_t i, Pack x) LPS_LAMBDA { keep_time(i, x, x); });
  }

  // From x^alpha to x, or to log x.
  void undo_power() {
    const Column<Pack> alpha = parameters_.column(kAlpha);
    const auto log_time = [&](std::size_t i)
                              LPS_LAMBDA { return log(laws_[i].density) / alpha[i]; };
    if (call_.request.log_quantile) return set_each(block(), &Law<Pack>::density, log_time);
    if (!parameters_.differs(kAlpha, 1.0)) return;
    const auto time = [&](std::size_t i) LPS_LAMBDA {
      return select(alpha[i] == 1.0, laws_[i].density, exp(log_time(i)));
    };
    abreast(block().size, time,
            [&](std::size_t i, Pack x) LPS_LAMBDA { keep_time(i, x, room_of(x)); });
  }

  Plan plan_;
};

}  // namespace LPS_TARGET
}  // namespace lps
