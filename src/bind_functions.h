// What other bindings take from those of the distribution functions.
#pragma once

#include "bind_values.h"

namespace lps {

// The log likelihood of complete times, with no terms to build. NULL unless they are plain numbers
// and the sum is finite, which it is not if any time needs a message or is to be left out.
SEXP sum_log_density(SEXP member, SEXP x);

}  // namespace lps
