// The search, and the family's chart.
#include "estimate/search.cpp"

#include "estimate/ascent.cpp"
#include "estimate/bins.cpp"
#include "estimate/coordinates.cpp"
#include "estimate/curvature.cpp"
#include "estimate/derivatives.cpp"
#include "estimate/family_chart.cpp"
#include "estimate/family_region.cpp"
#include "estimate/profile.cpp"
#include "estimate/scan.cpp"
#include "estimate/terms.cpp"
#include "estimate/verdict.cpp"
