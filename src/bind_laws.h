// Laws for the measures, from R's values.
#pragma once

#include <string>

#include "bind_family.h"
#include "family/frailty_kind.h"
#include "measure/prediction.h"

namespace lps {

// From a distribution object.
measure::LawPointer as_law(const Rcpp::List& d);

// That of a model or a layer, if it has one.
Frailty as_frailty(SEXP list);

measure::Prediction as_prediction(const std::string& type);

}  // namespace lps
