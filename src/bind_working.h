// A family model's parameters in their working form.
#pragma once

#include "bind_values.h"

SEXP cpp_to_working(SEXP model, SEXP values);
