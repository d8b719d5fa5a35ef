#include "kernel/call.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "kernel/dispatch.h"
#include "kernel/exact.h"
#include "math/threads.h"

namespace lps {

void Recycled::copy(std::size_t first, std::size_t count, double* out) const {
  for (std::size_t from = first % size; count > 0; from = 0) {
    const std::size_t run = std::min(count, size - from);
    if (doubles != nullptr) {
      std::copy_n(doubles + from, run, out);
    } else {
      std::transform(integers + from, integers + from + run, out, [this](int whole) {
        return whole == std::numeric_limits<int>::min() ? missing : whole;
      });
    }
    out += run;
    count -= run;
  }
}

Member member_at(const Call& call, std::size_t i) {
  Member member = call.member;
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    if (call.working[j].doubles == nullptr) continue;
    const double working = call.working[j].at(i);
    member.*kParameters[j].field = kParameters[j].link == Link::log ? std::exp(working) : working;
    if (j == kBeta || std::isnan(working)) member.log_beta = working;
  }
  return member;
}

double exact_element(const Call& call, std::size_t i, bool& invalid) {
  const double at = call.at.at(i);
  if (std::isnan(at)) return at;
  Member member = call.member;
  if (!call.one_member) {
    ParameterValues values{};
    bool broken = false;
    for (std::size_t j = 0; j < kParameterCount; ++j) {
      values[j] = call.parameters[j].at(i);
      if (std::isnan(values[j])) return values[j];
      broken |= broken_rule(member.choices, j, values[j]) != nullptr;
    }
    if (broken) {
      invalid = true;
      return std::numeric_limits<double>::quiet_NaN();
    }
    member = make_member(member.choices, values);
  } else {
    member = member_at(call, i);
    if (std::isnan(member.log_beta)) return member.log_beta;
  }
  const double result = exact_value(member, call.request, at);
  invalid |= std::isnan(result);
  return result;
}

bool evaluate(const Call& call, std::size_t first, std::size_t last) {
  constexpr std::size_t piece = 16384;
  const auto kernel = kernels().evaluate;
  std::atomic<bool> invalid{false};
  parallel_for((last - first + piece - 1) / piece, [&](std::size_t k) {
    const std::size_t from = first + k * piece;
    if (kernel(call, from, std::min(last, from + piece))) invalid = true;
  });
  return invalid;
}

void log_law(const Call& call, std::size_t first, std::size_t last, LogLaw* out) {
  kernels().log_law(call, first, last, out);
}

void log_law(const Member& member, const double* log_x, std::size_t n, LogLaw* out) {
  Call call;
  call.member = member;
  call.at.doubles = log_x;
  call.at.size = n;
  log_law(call, 0, n, out);
}

void log_quantile(const Member& member, const double* log_p, std::size_t n, bool lower_tail,
                  double* log_x) {
  Call call;
  call.request = {Function::quantile, lower_tail, true, true};
  call.at.doubles = log_p;
  call.at.size = n;
  call.member = member;
  call.out = log_x;
  kernels().evaluate(call, 0, n);
}

}  // namespace lps
