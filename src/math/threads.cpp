#include "math/threads.h"

#include <unistd.h>

#include <algorithm>

namespace lps {
namespace {

int most_threads() {
#ifdef _OPENMP
  return std::min(omp_get_num_procs(), omp_get_thread_limit());
#else
  return 1;
#endif
}

int default_threads() noexcept {
#ifdef _OPENMP
  return std::min({2, most_threads(), omp_get_max_threads()});
#else
  return 1;
#endif
}

int wanted = default_threads();
auto parent = getpid();
Clock::time_point rest_until;
bool last_team_stalled = false;

}  // namespace

int thread_count() { return wanted > 1 && getpid() == parent ? wanted : 1; }

void set_thread_count(int count) {
  wanted = std::min(count, most_threads());
  rest_until = {};
}

bool threads_resting() { return Clock::now() < rest_until; }

void note_team(Clock::duration working, Clock::duration whole) {
  const Clock::duration waiting = whole - working;
  const bool stalled = waiting > working + std::chrono::microseconds(500);
  if (stalled && last_team_stalled) {
    rest_until = Clock::now() + std::min<Clock::duration>(100 * waiting, std::chrono::seconds(2));
  }
  last_team_stalled = stalled;
}

void note_forked() { parent = 0; }

}  // namespace lps
