// Conversions from R's values that more than one binding needs.
#pragma once

#include <vector>

#include "bind_values.h"
#include "family/parameters.h"
#include "kernel/call.h"

namespace lps {

// The parameter that element i of a character vector names, or else the number of parameters.
std::size_t parameter_named(SEXP names, R_xlen_t i);

// Each takes its commonest form at once, and leaves the rest, with every message, to R's checks.
// `keep` protects what those return.
SEXP checked_numeric(SEXP value, const char* name, std::vector<Rcpp::RObject>& keep);
bool checked_flag(SEXP value, const char* name);
Choices checked_choices(SEXP series, SEXP system, SEXP generator, SEXP baseline, SEXP clock);

// From two strings of the catalogue's; the other choices are the defaults.
Choices named_choices(SEXP series, SEXP system);

// Reads the choices of a member or a model. Those saved without a baseline or a clock have the
// first of each.
Choices as_choices(SEXP from);

// The series, system, generator, baseline and clock. Every polynomial baseline is Lindley's here.
std::array<SEXP, 5> names_chosen(const Choices& choices);

// The `member` of a distribution object that has no layers and a known format; else NULL.
SEXP plain_member(SEXP d, int newest_format);

// Reads the `member` element of a distribution object.
Member as_member(SEXP from);

// Whether a model reserves the parameter's name. If not, an effect may be called so.
bool has_parameter(SEXP model, std::size_t parameter);

// Reads `effect`, `cure` and `cure_link`, if they are there.
Regression as_regression(SEXP from);

Recycled as_recycled(SEXP vector);

}  // namespace lps
