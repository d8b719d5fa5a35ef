// All that is compiled once per instruction set.
#pragma once

#include "kernel/dispatch.h"
#include "kernel/vector_functions.h"
#include "kernel/vector_log_law.h"
#include "kernel/vector_terms.h"

namespace lps {
inline namespace LPS_TARGET {

constexpr Kernels kVectorKernels{evaluate_blocks, log_law_blocks, restage_blocks, sum_values,
                                 sum_terms,       take_logs,      summarise_logs};

}  // namespace LPS_TARGET
}  // namespace lps
