// The distribution functions without R, for platforms that are emulated. It reads the calls that
// reference.R writes. For each instruction set, and for the scalar tier, it writes their results as
// raw doubles to <name>.bin in the working folder.
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "family/parameters.h"
#include "kernel/call.h"
#include "kernel/dispatch.h"

namespace {

template <class Enum, class Table>
Enum look_up(const Table& table, const std::string& name) {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (name == table[i].name) return static_cast<Enum>(i);
  }
  throw std::runtime_error("unknown name: " + name);
}

struct Named {
  const char* name;
};
constexpr std::array<Named, 5> kFunctions{{{"d"}, {"p"}, {"q"}, {"h"}, {"H"}}};
constexpr std::array<Named, 2> kSystems{{{"min"}, {"max"}}};
constexpr std::array<Named, 2> kGenerators{{{"rb"}, {"zb"}}};

// From the coefficients of 1, x, x^2 and so on, with commas between them.
std::shared_ptr<const lps::PolynomialTable> read_polynomial(const std::string& text) {
  std::istringstream numbers(text);
  std::vector<lps::Monomial> monomials;
  int power = 0;
  for (std::string number; std::getline(numbers, number, ','); ++power) {
    const double coefficient = std::strtod(number.c_str(), nullptr);
    if (coefficient > 0.0) monomials.push_back({power, 0, 0, std::log(coefficient)});
  }
  return std::make_shared<const lps::PolynomialTable>(monomials);
}

void choose(lps::Choices& choices, const std::string& choice, const std::string& name) {
  if (choice == "series") {
    choices.series = look_up<std::uint8_t>(lps::series_rows(), name);
  } else if (choice == "baseline") {
    choices.baseline = look_up<std::uint8_t>(lps::baseline_rows(), name);
  } else if (choice == "polynomial") {
    choices.own_polynomial = read_polynomial(name);
  } else if (choice == "clock") {
    choices.clock = look_up<std::uint8_t>(lps::clock_rows(), name);
  } else if (choice == "system") {
    choices.system = look_up<lps::System>(kSystems, name);
  } else if (choice == "generator") {
    choices.generator = look_up<lps::Generator>(kGenerators, name);
  } else {
    throw std::runtime_error("unknown choice: " + choice);
  }
}

// A count, and then that many numbers. Streams read neither "-Inf" nor subnormals; strtod() does.
lps::Recycled read_vector(std::istream& words, std::vector<double>& storage) {
  lps::Recycled vector;
  words >> vector.size;
  for (std::string word; storage.size() < vector.size && words >> word;) {
    storage.push_back(std::strtod(word.c_str(), nullptr));
  }
  if (!words) throw std::runtime_error("a call is cut short");
  vector.doubles = storage.data();
  return vector;
}

// A line holds the function, its two flags, its argument, the parameters, and then the choices.
std::vector<double> answer(const std::string& line) {
  std::istringstream words(line);
  lps::Call call;
  std::string function;
  words >> function >> call.request.lower_tail >> call.request.log;
  call.request.function = look_up<lps::Function>(kFunctions, function);
  std::vector<double> at;
  call.at = read_vector(words, at);
  std::array<std::vector<double>, lps::kParameterCount> parameters;
  lps::ParameterValues first{};
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    call.parameters[j] = read_vector(words, parameters[j]);
    call.one_member &= parameters[j].size() == 1;
    first[j] = parameters[j].at(0);
  }
  for (std::string choice, name; words >> choice >> name;) {
    choose(call.member.choices, choice, name);
  }
  if (call.one_member) call.member = lps::make_member(call.member.choices, first);
  std::vector<double> out(at.size());
  call.out = out.data();
  lps::evaluate(call, 0, out.size());
  return out;
}

void answer_all(const std::string& path) {
  std::ifstream calls("calls.txt");
  std::ofstream results(path + ".bin", std::ios::binary);
  for (std::string line; std::getline(calls, line);) {
    const std::vector<double> out = answer(line);
    results.write(reinterpret_cast<const char*>(out.data()),
                  static_cast<std::streamsize>(out.size() * sizeof(double)));
  }
}

}  // namespace

int main() try {
  for (const std::string& set : lps::instruction_sets()) {
    lps::use_instruction_set(set);
    answer_all(set);
  }
  lps::use_vector_tier(false);
  answer_all("scalar");
} catch (const std::exception& error) {
  std::cerr << "driver: " << error.what() << '\n';
  return 1;
}
