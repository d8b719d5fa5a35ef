// Two lanes, which every 64-bit processor has: SSE2 on x86, NEON on ARM.
#include "kernel/shared.h"
#include "kernel/vector_kernels.h"

const lps::Kernels lps::portable_kernels = lps::kVectorKernels;
