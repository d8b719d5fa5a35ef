// Profile intervals and posteriors.
#include "estimate/extent.cpp"
#include "estimate/quantity.cpp"
#include "estimate/walk.cpp"
#include "sample/mixture.cpp"
#include "sample/modes.cpp"
#include "sample/sampler.cpp"
#include "sample/target.cpp"
