#include "kernel/dispatch.h"

#include "kernel/exact.h"
#include "math/target.h"

namespace lps {
namespace {

bool evaluate_exactly(const Call& call, std::size_t first, std::size_t last) {
  bool invalid = false;
  for (std::size_t i = first; i < last; ++i) call.out[i] = exact_element(call, i, invalid);
  return invalid;
}

void log_law_exactly(const Call& call, std::size_t first, std::size_t last, LogLaw* out) {
  for (std::size_t i = first; i < last; ++i)
    out[i] = exact_log_law(member_at(call, i), call.at.at(i));
}

void restage_exactly(const Staging& staging, LogLaw* laws, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) laws[i] = exact_restage(staging, i, laws[i]);
}

// With no lane trusted, the portable kernel hands every term to the scalar tier.
double sum_terms_exactly(const TermTask& task, std::size_t first, std::size_t last,
                         const TermSum& sum) {
  TermTask untrusted = task;
  untrusted.ordinary = false;
  return portable_kernels.sum_terms(untrusted, first, last, sum);
}

double sum_values_exactly(const TermTask& task, std::size_t first, std::size_t last) {
  TermTask untrusted = task;
  untrusted.ordinary = false;
  return portable_kernels.sum_values(untrusted, first, last);
}

void take_logs_exactly(const double* x, std::size_t rows, double* log_x) {
  for (std::size_t i = 0; i < rows; ++i) log_x[i] = std::log(x[i]);
}

LogSummary summarise_portably(const TermColumns& columns, double origin) {
  return portable_kernels.summarise_logs(columns, origin);
}

constexpr Kernels scalar_kernels{evaluate_exactly,   log_law_exactly,   restage_exactly,
                                 sum_values_exactly, sum_terms_exactly, take_logs_exactly,
                                 summarise_portably};

struct InstructionSet {
  const char* name;
  const Kernels* kernels;
};

std::vector<InstructionSet> supported() {
  std::vector<InstructionSet> sets;
#if LPS_HAS_X86_TARGETS
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back({"avx512", &avx512_kernels});
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    sets.push_back({"avx2", &avx2_kernels});
  }
#endif
  sets.push_back({"portable", &portable_kernels});
  return sets;
}

InstructionSet& current() {
  static InstructionSet set = supported().front();
  return set;
}

bool vector_tier = true;

}  // namespace

const Kernels& kernels() { return vector_tier ? *current().kernels : scalar_kernels; }

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const InstructionSet& set : supported()) names.emplace_back(set.name);
  return names;
}

std::string instruction_set() { return current().name; }

void use_instruction_set(const std::string& name) {
  for (const InstructionSet& set : supported()) {
    if (name == set.name) current() = set;
  }
}

bool use_vector_tier(bool use) {
  const bool before = vector_tier;
  vector_tier = use;
  return before;
}

}  // namespace lps
