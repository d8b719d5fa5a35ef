// The vector kernels of the instruction set in use, chosen at run time.
#pragma once

#include <string>
#include <vector>

#include "kernel/call.h"
#include "kernel/staging.h"
#include "kernel/term_task.h"

namespace lps {

struct Kernels {
  bool (*evaluate)(const Call& call, std::size_t first, std::size_t last);
  void (*log_law)(const Call& call, std::size_t first, std::size_t last, LogLaw* out);
  void (*restage)(const Staging& staging, LogLaw* laws, std::size_t n);
  double (*sum_values)(const TermTask& task, std::size_t first, std::size_t last);
  double (*sum_terms)(const TermTask& task, std::size_t first, std::size_t last,
                      const TermSum& sum);
  // `log_x` must have room for padded_rows().
  void (*take_logs)(const double* x, std::size_t rows, double* log_x);
  LogSummary (*summarise_logs)(const TermColumns& columns, double origin);
};

extern const Kernels portable_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

const Kernels& kernels();

// Those that this processor runs, fastest first.
std::vector<std::string> instruction_sets();
std::string instruction_set();
void use_instruction_set(const std::string& name);

// Turning the vector tier off lets tests hold the two tiers against each other.
bool use_vector_tier(bool use);

}  // namespace lps
