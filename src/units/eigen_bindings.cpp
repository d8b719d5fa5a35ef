// The bindings that need Eigen.
#include "bind_columns.cpp"
#include "bind_custom.cpp"
#include "bind_intervals.cpp"
#include "bind_posterior.cpp"
#include "bind_problem.cpp"
#include "bind_row_terms.cpp"
#include "bind_search.cpp"
