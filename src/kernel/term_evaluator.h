// The terms of an objective, for either tier's derivative-carrying numbers.
#pragma once

#include "family/chain.h"
#include "family/lindley.h"
#include "kernel/term_task.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct TermRows {
  const Lanes<T>* log_x;
  const Lanes<T>* other;
  const Lanes<T>* offset;  // null without covariates
  std::size_t size;
};

template <class T>
class TermEvaluator {
  using V = Lanes<T>;

 public:
  LPS_NOINLINE TermEvaluator(const TermParameters<T>& parameters, const Plan& plan, double centre)
      : p_(parameters), common_share_(share(V{})), plan_(plan), centre_(centre) {}

  // Leaves each term in its law's density. `spare` is a second block of the same size.
  LPS_NOINLINE void run(TermKind kind, const TermRows<T>& rows, const Block<T>& block,
                        const Block<T>& spare) const {
    start(rows.log_x, rows.offset, block);
    const Shapes<T> shapes{
        {&p_.eta, false}, {&p_.m, false}, {&p_.gamma, false}, {&p_.kappa, false}};
    if (kind == TermKind::density) {
      run_plan<Need::density>(plan_, shapes, block);
      for (std::size_t i = 0; i < rows.size; ++i)
        block.laws[i].density = log(block.laws[i].density);
      return;
    }
    run_plan<Need::tails>(plan_, shapes, block);
    if (kind == TermKind::interval) {
      start(rows.other, rows.offset, spare);
      run_plan<Need::tails>(plan_, shapes, spare);
    }
    for (std::size_t i = 0; i < rows.size; ++i) {
      Law<T>& law = block.laws[i];
      if (kind == TermKind::interval) {
        const Law<T>& end = spare.laws[i];
        // In whichever tail keeps the digits.
        const T mass =
            select(below(end.cdf, law.survival), end.cdf - law.cdf, law.survival - end.survival);
        block.least[i] = min(min(block.least[i], spare.least[i]), value(mass));
        law.density = log(mass);
      } else if (kind == TermKind::square) {
        const T miss = law.cdf - rows.other[i];
        law.density = -(miss * miss);
      } else {
        const bool lower = kind == TermKind::cdf;
        law.density = log_tail(lower ? law.cdf : law.survival, lower ? law.survival : law.cdf);
      }
    }
  }

 private:
  [[nodiscard]] LPS_INLINE T share(V offset) const {
    return 1.0 / (1.0 + p_.odds * exp(p_.log_odds - offset));
  }

  LPS_NOINLINE void start(const V* log_x, const V* offset, const Block<T>& block) const {
    for (std::size_t i = 0; i < block.size; ++i) {
      const V shift = offset != nullptr ? offset[i] : V{};
      block.laws[i].cdf = exp(p_.scale + (log_x[i] - centre_) * p_.alpha + shift);
      if (offset != nullptr) block.laws[i].survival = share(shift);
    }
    for (std::size_t i = 0; i < block.size; ++i) {
      const T& t = block.laws[i].cdf;
      const T& mixing = offset != nullptr ? block.laws[i].survival : common_share_;
      keep<Need::both>(block, i, baseline(t, p_.alpha * t, mixing), constant<V>(1.0));
    }
  }

  TermParameters<T> p_;
  T common_share_;
  const Plan& plan_;
  double centre_;
};

template <class T, class From, class Convert>
LPS_INLINE TermParameters<T> convert_each(const TermParameters<From>& p, const Convert& convert) {
  return {convert(p.scale), convert(p.alpha), convert(p.odds),  convert(p.log_odds),
          convert(p.eta),   convert(p.m),     convert(p.gamma), convert(p.kappa)};
}

}  // namespace LPS_TARGET
}  // namespace lps
