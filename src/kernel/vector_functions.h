// The vector tier of the distribution functions: a few short passes over each block. Lanes that
// leave the ordinary range are redone by the scalar tier.
#pragma once

#include "family/start.h"
#include "kernel/vector_fused.h"

namespace lps {
inline namespace LPS_TARGET {

// Small where the result of exp() is near either end of the doubles, at which it stops short.
LPS_INLINE Pack room_of(Pack x) { return min(x, 1e30 - 1e-270 * x); }

// A column that is known not to vary, which takes the work on it out of a loop.
struct Same {
  Pack value;
  LPS_INLINE Pack operator[](std::size_t /*i*/) const { return value; }
};

class FunctionBlock {
 public:
  explicit FunctionBlock(const Call& call)
      : parameters_(call),
        call_(call),
        plan_(call.request.function == Function::quantile ? inverse_plan(parameters_.plan())
                                                          : parameters_.plan()) {}

  // Sets `invalid` if any element was.
  void run(std::size_t first, std::size_t count, bool& invalid) {
    destination_ = {&call_, call_.out + first, first, count, &invalid};
    packs_ = packs_for(count);
    double spare[kBlockValues];
    const double* at = whole_packs(call_.at, first, count, spare);
    parameters_.load_block(first, count);
    switch (call_.request.function) {
      case Function::density:
        if (!run_fused_density(parameters_, at, destination_)) evaluate<DensityOf>(at);
        break;
      case Function::hazard:
        evaluate<HazardOf>(at);
        break;
      case Function::cumulative_hazard:
        evaluate<CumulativeHazardOf>(at);
        break;
      case Function::probability:
        call_.request.lower_tail ? evaluate<TailOf<true>>(at) : evaluate<TailOf<false>>(at);
        break;
      case Function::quantile:
        backward(at);
        finish<QuantileOf>();
    }
  }

 private:
  template <class Result>
  void evaluate(const double* at) {
    forward<Result::need>(at);
    finish<Result>();
  }

  Block<Pack> block() { return {laws_, least_, packs_}; }

  // One long pass fetches what the others, which are too short to hide the wait, will need.
  LPS_INLINE void fetch_ahead(const double* at, std::size_t i) const {
    prefetch(at + i * kLanes, kBlockValues);
    prefetch(destination_.out + i * kLanes);
  }

  LPS_INLINE Pack read(const double* at, std::size_t i) const {
    fetch_ahead(at, i);
    return load(at + i * kLanes);
  }

  template <Need need>
  void forward(const double* at) {
    if (parameters_.plain()) {
      start_plainly<need>(at);
    } else {
      read_clock(at);
      run_start<need>(plan_, parameters_.shapes(), block());
    }
    run_plan<need>(plan_, parameters_.shapes(), block());
  }

  LPS_NOINLINE void read_clock(const double* at) {
    const Block<Pack> laws = block();
    for (std::size_t i = 0; i < laws.size; ++i) least_[i] = log(read(at, i));
    with_item<ClockPass>(Clocks{}, plan_.clock, least_, parameters_.log_beta(),
                         parameters_.column(kAlpha), laws);
    add_t(plan_, laws);
    const bool linear = call_.member.choices.plain_lindley() && !parameters_.differs(kAlpha, 1.0);
    for (std::size_t i = 0; i < laws.size; ++i) {
      const Pack x = least_[i] = load(at + i * kLanes);
      laws_[i].density /= x;
      if (linear) laws_[i].survival = parameters_.column(kBeta)[i] * x;  // t, to the last digit
    }
  }

  template <Need need>
  LPS_NOINLINE void start_plainly(const double* at) {
    constexpr Need passed = need == Need::tails ? Need::tails : Need::both;
    const Block<Pack> laws = block();
    const Column<Pack> beta = parameters_.column(kBeta);
    const Column<Pack> share = parameters_.share();
    if (parameters_.simple()) {
      double spare[kBlockValues];
      BetaStream stream(parameters_, call_, destination_.first, destination_.count, spare);
      for (std::size_t i = 0; i < laws.size; ++i) {
        const Pack x = read(at, i);
        stream.move_to(i);
        keep<passed>(laws, i, Lindley::at(stream.beta * x, stream.beta, stream.share),
                     min(stream.room, x));
      }
    } else if (parameters_.differs(kAlpha, 1.0)) {
      const Column<Pack> alpha = parameters_.column(kAlpha);
      for (std::size_t i = 0; i < laws.size; ++i) least_[i] = alpha[i] * log(read(at, i));
      for (std::size_t i = 0; i < laws.size; ++i) {
        least_[i] = beta[i] * select(alpha[i] == 1.0, load(at + i * kLanes), exp(least_[i]));
      }
      for (std::size_t i = 0; i < laws.size; ++i) {
        const Pack x = load(at + i * kLanes);
        const Pack t = least_[i];
        keep<passed>(laws, i, Lindley::at(t, alpha[i] * t / x, share[i]), x);
      }
    } else {
      for (std::size_t i = 0; i < laws.size; ++i) {
        const Pack x = read(at, i);
        keep<passed>(laws, i, Lindley::at(beta[i] * x, beta[i], share[i]), x);
      }
    }
  }

  LPS_NOINLINE void backward(const double* at) {
    const Block<Pack> laws = block();
    const Request request = call_.request;
    for (std::size_t i = 0; i < laws.size; ++i) {
      const Pack p = parameters_.plain() ? load(at + i * kLanes) : read(at, i);
      const Pack given = request.log ? exp(p) : p;
      const Pack other = request.log ? -expm1(p) : 1.0 - p;
      laws_[i] = {request.lower_tail ? given : other, request.lower_tail ? other : given, Pack{}};
      least_[i] = given * other;
    }
    run_plan<Need::tails>(plan_, parameters_.shapes(), laws);
    if (parameters_.plain()) return undo_plainly(at);
    undo_start(plan_, parameters_.shapes(), parameters_.log_beta(), parameters_.column(kAlpha),
               laws);
    for (std::size_t i = 0; i < laws.size && !request.log_quantile; ++i) {
      const Pack x = laws_[i].density = exp(laws_[i].density);
      least_[i] = min(room_of(x), least_[i]);
    }
  }

  LPS_NOINLINE void undo_plainly(const double* at) {
    const Block<Pack> laws = block();
    const Column<Pack> beta = parameters_.column(kBeta);
    Pack inverses[kBlockPacks];
    inverses[0] = 1.0 / beta[0];
    for (std::size_t i = 0; i < laws.size; ++i) {
      laws_[i].cdf = -log_tail(laws_[i].survival, laws_[i].cdf);  // now the cumulative hazard
      // This pass is long enough to hide a division.
      if (beta.varies) inverses[i] = 1.0 / beta[i];
      fetch_ahead(at, i);
    }
    const Column<Pack> share = parameters_.share();
    share.varies ? solve_lindley(share) : solve_lindley(Same{share[0]});
    const Column<Pack> scale{inverses, beta.varies};
    for (std::size_t i = 0; i < laws.size; ++i) {
      laws_[i].density *= scale[i];
      least_[i] = min(laws_[i].density, least_[i]);
    }
    undo_power();
  }

  // Lindley::t(), in passes that are short enough for the processor to overlap their iterations.
  template <class Shares>
  LPS_INLINE void solve_lindley(const Shares share) {
    for (std::size_t i = 0, packs = packs_; i < packs; ++i) {
      laws_[i].density = Lindley::quantile_start(laws_[i].cdf, share[i]);
    }
    refine_lindley<Digits::rough>(share);
    refine_lindley<Digits::all>(share);
  }

  template <Digits digits, class Shares>
  LPS_INLINE void refine_lindley(const Shares& share) {
    const std::size_t packs = packs_;
    for (std::size_t i = 0; i < packs; ++i) {
      laws_[i].survival = Lindley::quantile_miss<digits>(laws_[i].density, laws_[i].cdf, share[i]);
    }
    for (std::size_t i = 0; i < packs; ++i) {
      laws_[i].density =
          Lindley::quantile_step<digits>(laws_[i].density, laws_[i].survival, share[i]);
    }
  }

  // From x^alpha to x, or to log x.
  void undo_power() {
    const Column<Pack> alpha = parameters_.column(kAlpha);
    const std::size_t packs = packs_;
    const bool logarithm = call_.request.log_quantile;
    if (!logarithm && !parameters_.differs(kAlpha, 1.0)) return;
    for (std::size_t i = 0; i < packs; ++i) laws_[i].cdf = log(laws_[i].density) / alpha[i];
    for (std::size_t i = 0; i < packs; ++i) {
      Law<Pack>& law = laws_[i];
      law.density = logarithm ? law.cdf : select(alpha[i] == 1.0, law.density, exp(law.cdf));
      if (!logarithm) least_[i] = min(room_of(law.density), least_[i]);
    }
  }

  template <class Result>
  LPS_NOINLINE void finish() {
    const bool logarithm = call_.request.log;
    const Column<Pack> trust = parameters_.trust();
    const Destination to = destination_;
    for (std::size_t i = 0, packs = packs_; i < packs; ++i) {
      to.put(i, Result::from(laws_[i], logarithm), least_[i] * trust[i]);
    }
  }

  VectorParameters parameters_;
  Law<Pack> laws_[kBlockPacks];
  Pack least_[kBlockPacks];
  const Call& call_;
  Plan plan_;
  Destination destination_{};
  std::size_t packs_ = 0;
};

inline bool evaluate_blocks(const Call& call, std::size_t first, std::size_t last) {
  FunctionBlock block(call);
  bool invalid = false;
  for (; first < last; first += kBlockValues) {
    block.run(first, std::min(kBlockValues, last - first), invalid);
  }
  return invalid;
}

}  // namespace LPS_TARGET
}  // namespace lps
