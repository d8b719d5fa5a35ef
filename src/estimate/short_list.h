// A list that stays off the heap while it is short. On a small sample, a likelihood is so quick
// that the search's allocations would take as long.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace lps {

template <class T, std::size_t Few = 16>
class ShortList {
 public:
  // Empty, with room for so many and no more.
  explicit ShortList(std::size_t room) : many_(room > Few ? room : 0) {}

  ShortList(std::size_t size, const T& value) : ShortList(size) {
    std::fill_n(begin(), size, value);
    size_ = size;
  }

  ShortList(const ShortList&) = delete;
  ShortList& operator=(const ShortList&) = delete;
  ~ShortList() = default;

  void push_back(const T& value) { begin()[size_++] = value; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T* begin() { return first_; }
  [[nodiscard]] const T* begin() const { return first_; }
  [[nodiscard]] const T* end() const { return first_ + size_; }
  T& operator[](std::size_t i) { return first_[i]; }
  const T& operator[](std::size_t i) const { return first_[i]; }

 private:
  T few_[Few];
  std::vector<T> many_;
  T* first_ = many_.empty() ? few_ : many_.data();
  std::size_t size_ = 0;
};

}  // namespace lps
