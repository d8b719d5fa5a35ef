// The charts of rows that belong together.
#include "estimate/exposure_chart.cpp"
#include "estimate/frailty_chart.cpp"
