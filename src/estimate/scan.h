// The scan of one model's region for its maxima, which it locates to a few digits.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "estimate/ascent.h"

namespace lps {

template <class T>
void sort_by_value(std::vector<T>& items) {
  std::stable_sort(items.begin(), items.end(),
                   [](const T& a, const T& b) { return a.value > b.value; });
}

struct Peak : Point {
  Vector start;  // of the climb that reached it
};

// The maxima of sub-models, by their free axes.
using KnownMaxima = std::map<Axes, std::vector<Peak>>;

// A model's maxima come from its sub-models': from each of theirs, the profile along the missing
// shape is scanned for peaks. So no model fits worse than one that it contains.
std::vector<Peak> scan_maxima(const Objective& objective, KnownMaxima& known);

// The maxima that those at a somewhat smaller whole m lead to.
std::vector<Peak> maxima_after(const Objective& objective, const std::vector<Peak>& before);

}  // namespace lps
