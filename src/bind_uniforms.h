// Uniform values from R's random stream.
#pragma once

#include <cstring>

#include "bind_values.h"
#include "math/lecuyer.h"
#include "math/twister.h"

namespace lps {

// Runs one of R's generators on the state that ?.Random.seed describes, several times faster than
// unif_rand() does. Returns false if the `stored` state is another's.
template <class Generator>
bool run_generator(SEXP stored, double* out, std::size_t count) {
  Generator generator{};
  if (TYPEOF(stored) != INTSXP || XLENGTH(stored) != 1 + sizeof generator / sizeof(int) ||
      INTEGER(stored)[0] % 100 != Generator::kKind) {
    return false;
  }
  std::memcpy(&generator, INTEGER(stored) + 1, sizeof generator);
  if (!generator.is_seeded()) return false;
  generator.fill(out, count);
  const Guarded seed(Rf_duplicate(stored));
  std::memcpy(INTEGER(seed) + 1, &generator, sizeof generator);
  Rf_defineVar(R_SeedsSymbol, seed, R_GlobalEnv);
  GetRNGstate();
  return true;
}

// The values of runif(), within an RNGScope. The default generator and that of studies are quick.
inline void draw_uniforms(double* out, std::size_t count) {
  if (count >= 1000) {
    PutRNGstate();
    SEXP stored = Rf_eval(R_SeedsSymbol, R_GlobalEnv);
    if (run_generator<Twister>(stored, out, count) || run_generator<Lecuyer>(stored, out, count))
      return;
  }
  std::generate_n(out, count, unif_rand);
}

}  // namespace lps
