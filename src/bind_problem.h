// The estimation problem, from R's lists. R/data-terms.R describes the terms, and
// R/search-settings.R the model.
#pragma once

#include "bind_family.h"
#include "estimate/search.h"

namespace lps {

Vector as_vector(SEXP from);
Rcpp::NumericVector as_numeric(const Vector& from);
Rcpp::NumericMatrix as_matrix(const Matrix& from);

// The terms point into `from`, which must outlive them.
Terms as_terms(SEXP from, const Covariates& standard);

// It has no terms until they are set, which a problem with covariates allows once.
Problem as_problem(SEXP model);
void set_terms(Problem& problem, SEXP terms);

std::vector<Guess> as_guesses(SEXP starts);

inline void poll() { Rcpp::checkUserInterrupt(); }

}  // namespace lps
