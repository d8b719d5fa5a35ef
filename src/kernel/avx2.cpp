#define LPS_TARGET avx2
#define LPS_LANES 4
#define LPS_FEATURES "avx2,fma"

// What all instruction sets share comes before the target changes.
#include "kernel/shared.h"

#if LPS_HAS_X86_TARGETS
LPS_BEGIN_TARGET(LPS_FEATURES)
#include "kernel/vector_kernels.h"
LPS_END_TARGET

const lps::Kernels lps::avx2_kernels = lps::kVectorKernels;
#endif
