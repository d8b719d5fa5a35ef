// A custom model, from the list that R/search-custom.R describes.
#pragma once

#include "bind_family.h"
#include "estimate/model.h"

namespace lps {

Model as_custom_model(const Rcpp::List& settings);

}  // namespace lps
