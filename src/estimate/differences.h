// Derivatives of many rows' terms in a few variables, by finite differences. The steps follow the
// principal axes of the sum and make it bend by a set amount, so neither units nor correlations
// cost digits.
#pragma once

#include <functional>

#include "estimate/chart.h"

namespace lps {

// What a step adds to each row.
using Rise = std::function<Vector(const Vector& step)>;

struct RowDerivatives {
  Matrix first;   // a column for each variable
  Matrix second;  // a column for each pair_index()
};

// `size` is that of the terms, in all. `hessian` is a guess at the sum's, and gets the result.
// Where the differences fail, the matrices are empty.
RowDerivatives differences(const Rise& rise, double size, Accuracy accuracy, Matrix& hessian);

}  // namespace lps
