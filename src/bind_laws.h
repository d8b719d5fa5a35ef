// Laws for the measures, from R's values.
#pragma once

#include <string>

#include "bind_family.h"
#include "measure/prediction.h"

namespace lps {

// From a distribution object.
measure::LawPointer as_law(const Rcpp::List& d);

measure::Prediction as_prediction(const std::string& type);

}  // namespace lps
