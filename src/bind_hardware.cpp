// Bindings of the threads and the instruction sets.
#include <Rcpp/Lightest>
#include <string>

#include "kernel/dispatch.h"
#include "math/threads.h"

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_instruction_sets() { return lps::instruction_sets(); }

// [[Rcpp::export(rng = false)]]
std::string cpp_instruction_set() { return lps::instruction_set(); }

// [[Rcpp::export(rng = false)]]
void cpp_use_instruction_set(const std::string& name) { lps::use_instruction_set(name); }

// [[Rcpp::export(rng = false)]]
bool cpp_use_vector_tier(bool use) { return lps::use_vector_tier(use); }

// [[Rcpp::export(rng = false)]]
int cpp_threads() { return lps::thread_count(); }

// [[Rcpp::export(rng = false)]]
void cpp_set_threads(int count) { lps::set_thread_count(count); }

// [[Rcpp::export(rng = false)]]
void cpp_note_forked() { lps::note_forked(); }
