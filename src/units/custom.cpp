// The chart and the verdict of a custom model.
#include "estimate/custom_chart.cpp"
#include "estimate/custom_refine.cpp"
#include "estimate/custom_region.cpp"
#include "estimate/custom_rows.cpp"
#include "estimate/custom_verdict.cpp"
#include "estimate/differences.cpp"
#include "estimate/simplex.cpp"
