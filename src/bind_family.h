// Conversions from R's values that more than one binding needs.
#pragma once

#include <Rcpp/Lightest>
#include <string>

#include "family/member.h"

namespace lps {

Series as_series(const std::string& name);

// Reads the series, system and generator of a member or a model.
Choices as_choices(const Rcpp::List& from);

// Reads the `member` element of a distribution object.
Member as_member(const Rcpp::List& from);

}  // namespace lps
