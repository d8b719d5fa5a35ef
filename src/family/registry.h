// Every baseline, clock and series. Each is one header and one entry here; R asks for the names.
#pragma once

#include "family/geometric.h"
#include "family/gompertz_clock.h"
#include "family/inverse_clock.h"
#include "family/lindley.h"
#include "family/logarithmic.h"
#include "family/loglogistic.h"
#include "family/lognormal.h"
#include "family/poisson.h"
#include "family/power_clock.h"

namespace lps {
inline namespace LPS_TARGET {

template <class... Items>
struct List {};

// The first of each is the default, which the fastest loops know.
using Baselines = List<Lindley, Lognormal, Loglogistic>;
using Clocks = List<PowerClock, GompertzClock, InverseClock>;

// With phi(eta, u) = C(lambda u) / C(lambda), these satisfy 1 - phi(eta, u) = phi(-eta, 1 - u).
// Their steps therefore take eta >= 0, and a negative eta, or the maximum system, puts the same
// step on the other tail.
template <class T>
using SeriesSteps = List<PoissonStep<T>, GeometricStep<T>, LogarithmicStep<T>>;
constexpr std::size_t kPoissonSeries = 0;
constexpr std::size_t kGeometricSeries = 1;

// The other series are two steps in a row.
// clang-format off
constexpr SeriesRow kComposedSeries[] = {
  {"binomial",    -1, CountRule::whole,    {{{"logarithmic", Strength::minus_eta},
                                             {"poisson", Strength::m_eta}}}, "", true},
  {"negbinomial",  1, CountRule::positive, {{{"logarithmic", Strength::eta},
                                             {"poisson", Strength::m_eta}}}, ""},
  {"pascal",       1, CountRule::whole,    {{{"geometric", Strength::eta},
                                             {"power", Strength::m}}}, ""},
};
// clang-format on

// Calls Pass::run<Item>(arguments...) for the item at that position.
template <class Pass, class... Items, class... Arguments>
LPS_INLINE void with_item(List<Items...> /*list*/, std::size_t position, Arguments&&... arguments) {
  std::size_t i = 0;
  ((i++ == position ? Pass::template run<Items>(arguments...) : void()), ...);
}

}  // namespace LPS_TARGET
}  // namespace lps
