// The one place that starts threads. A task must neither throw nor call R.
#pragma once

#include <chrono>
#include <cstddef>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace lps {

int thread_count();
void set_thread_count(int count);

// GNU OpenMP hangs in a forked child, so a child runs on one thread.
void note_forked();

// On a busy machine a team can wait far longer for a thread that lost its core than the work takes.
// After two such waits in a row, threads rest for a hundred times as long.
using Clock = std::chrono::steady_clock;
bool threads_resting();
void note_team(Clock::duration working, Clock::duration whole);

// Below four tasks, waking a second thread costs about what it saves.
template <class Task>
void parallel_for(std::size_t count, const Task& task) {
#ifdef _OPENMP
  if (const int threads = count >= 4 ? thread_count() : 1; threads > 1 && !threads_resting()) {
    const Clock::time_point start = Clock::now();
    Clock::duration working{};
#pragma omp parallel num_threads(threads)
    {
      const Clock::time_point begun = Clock::now();
#pragma omp for schedule(dynamic) nowait
      for (std::size_t k = 0; k < count; ++k) task(k);
      if (omp_get_thread_num() == 0) working = Clock::now() - begun;
    }
    return note_team(working, Clock::now() - start);
  }
#endif
  for (std::size_t k = 0; k < count; ++k) task(k);
}

}  // namespace lps
