// The commonest samples, read without R's help. R takes any other, and has every message.
#pragma once

#include "bind_family.h"

namespace lps {

// The likelihood's terms, as in R/data-terms.R, of positive numbers or a right-censored Surv object
// with an event; else NULL.
SEXP plain_terms_of_times(SEXP x);

}  // namespace lps
