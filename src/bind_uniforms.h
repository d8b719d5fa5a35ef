// Uniform values from R's random stream.
#pragma once

#include <cstring>

#include "bind_values.h"
#include "math/twister.h"

namespace lps {

// Runs R's default generator on the state that ?.Random.seed describes, several times faster than
// unif_rand() does. Returns false if another generator is in use.
inline bool twist_uniforms(double* out, std::size_t count) {
  PutRNGstate();
  SEXP stored = Rf_eval(R_SeedsSymbol, R_GlobalEnv);
  constexpr int twister_kind = 3;
  if (TYPEOF(stored) != INTSXP || XLENGTH(stored) != 2 + Twister::kWords ||
      INTEGER(stored)[0] % 100 != twister_kind) {
    return false;
  }
  Twister twister{};
  std::memcpy(&twister, INTEGER(stored) + 1, sizeof twister);
  // R takes a position past the end for a state that is not yet seeded.
  if (twister.position > Twister::kWords) return false;
  twister.fill(out, count);
  const Guarded seed(Rf_duplicate(stored));
  std::memcpy(INTEGER(seed) + 1, &twister, sizeof twister);
  Rf_defineVar(R_SeedsSymbol, seed, R_GlobalEnv);
  GetRNGstate();
  return true;
}

// The values of runif(), within an RNGScope.
inline void draw_uniforms(double* out, std::size_t count) {
  if (count < 1000 || !twist_uniforms(out, count)) std::generate_n(out, count, unif_rand);
}

}  // namespace lps
