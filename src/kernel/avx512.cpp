#define LPS_TARGET avx512
#define LPS_LANES 8
#define LPS_FEATURES "avx512f,avx512dq,fma"

// What all instruction sets share comes before the target changes.
#include "kernel/shared.h"

#if LPS_HAS_X86_TARGETS
LPS_BEGIN_TARGET(LPS_FEATURES)
#include "kernel/vector_kernels.h"
LPS_END_TARGET

const lps::Kernels lps::avx512_kernels = lps::kVectorKernels;
#endif
