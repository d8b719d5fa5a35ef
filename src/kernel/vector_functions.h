// The vector tier of the distribution functions: one loop, or a few short passes, over each block.
// Lanes that leave the ordinary range are redone by the scalar tier.
#pragma once

#include "family/start.h"
#include "kernel/vector_fused.h"
#include "kernel/vector_quantiles.h"

namespace lps {
inline namespace LPS_TARGET {

class FunctionBlock : public CallBlock {
 public:
  using CallBlock::CallBlock;

  void run(const double* at) { call_.request.log ? choose<true>(at) : choose<false>(at); }

 private:
  // Each fused loop takes time to compile, so of the logarithms only the density's has one.
  template <bool logarithm>
  void choose(const double* at) {
    switch (call_.request.function) {
      case Function::density:
        return evaluate<DensityOf<logarithm>, true>(at);
      case Function::hazard:
        return evaluate<HazardOf<logarithm>, !logarithm>(at);
      case Function::cumulative_hazard:
        return evaluate<CumulativeHazardOf<logarithm>, false>(at);
      default:
        call_.request.lower_tail ? evaluate<TailOf<true, logarithm>, !logarithm>(at)
                                 : evaluate<TailOf<false, logarithm>, !logarithm>(at);
    }
  }

  template <class Result, bool fused>
  void evaluate(const double* at) {
    if constexpr (fused) {
      if (run_fused<Result>(parameters_, at, destination_)) return;
    }
    forward<Result::need>(at);
    finish<Result>();
  }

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
    const Plan& plan = parameters_.plan();
    if (parameters_.plain()) {
      start_plainly<need == Need::tails ? Need::tails : Need::both>(at);
    } else {
      read_clock(at);
      run_start<need>(plan, parameters_.shapes(), block());
    }
    run_plan<need>(plan, parameters_.shapes(), block());
  }

  LPS_NOINLINE void read_clock(const double* at) {
    const Block<Pack> laws = block();
    fill_abreast(least_, laws.size, [&](std::size_t i) LPS_LAMBDA { return log(read(at, i)); });
    with_item<ClockPass>(Clocks{}, parameters_.plan().clock, least_, parameters_.log_beta(),
                         parameters_.column(kAlpha), laws);
    add_t(parameters_.plan(), laws);
    const bool linear = parameters_.linear();
    for (std::size_t i = 0; i < laws.size; ++i) {
      const Pack x = least_[i] = load(at + i * kLanes);
      laws_[i].density /= x;
      if (linear) laws_[i].survival = parameters_.column(kBeta)[i] * x;  // t, to the last digit
    }
  }

  template <Need need>
  LPS_NOINLINE void start_plainly(const double* at) {
    const Block<Pack> laws = block();
    const Column<Pack> beta = parameters_.column(kBeta);
    const Column<Pack> share = parameters_.share();
    const auto x = [&](std::size_t i) LPS_LAMBDA { return load(at + i * kLanes); };
    const auto begin = [&](std::size_t i, const Law<Pack>& law)
                           LPS_LAMBDA { keep<need>(laws, i, law, x(i)); };
    if (parameters_.simple()) {
      BetaStream::Room room;
      const BetaStream betas(parameters_, call_, destination_.first, destination_.count, room);
      abreast(
          laws.size,
          [&](std::size_t i) LPS_LAMBDA {
            return Lindley::at(betas[i].beta * x(i), betas[i].beta, betas[i].share);
          },
          [&](std::size_t i, const Law<Pack>& law) LPS_LAMBDA {
            begin(i, law);
            fetch_ahead(at, i);
            betas.leave(i);
          });
    } else if (parameters_.differs(kAlpha, 1.0)) {
      const Column<Pack> alpha = parameters_.column(kAlpha);
      fill_abreast(least_, laws.size,
                   [&](std::size_t i) LPS_LAMBDA { return alpha[i] * log(read(at, i)); });
      fill_abreast(least_, laws.size, [&](std::size_t i) LPS_LAMBDA {
        return beta[i] * select(alpha[i] == 1.0, x(i), exp(least_[i]));
      });
      const auto from_t = [&](std::size_t i) LPS_LAMBDA {
        return Lindley::at(least_[i], alpha[i] * least_[i] / x(i), share[i]);
      };
      abreast(laws.size, from_t, begin);
    } else {
      const auto from_x = [&](std::size_t i) LPS_LAMBDA {
        return Lindley::at(beta[i] * read(at, i), beta[i], share[i]);
      };
      abreast(laws.size, from_x, begin);
    }
  }
};

template <class Worker>
LPS_NOINLINE bool run_blocks(const Call& call, std::size_t first, std::size_t last) {
  Worker worker(call);
  bool invalid = false;
  for (; first < last; first += kBlockValues) {
    worker.run(worker.move_to(first, std::min(kBlockValues, last - first), invalid));
  }
  return invalid;
}

inline bool evaluate_blocks(const Call& call, std::size_t first, std::size_t last) {
  return call.request.function == Function::quantile ? run_blocks<QuantileBlock>(call, first, last)
                                                     : run_blocks<FunctionBlock>(call, first, last);
}

}  // namespace LPS_TARGET
}  // namespace lps
