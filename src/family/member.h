// One member of the family, as plain data.
#pragma once

#include <cstdint>

#include "family/rows.h"

namespace lps {

enum class System : std::uint8_t { minimum, maximum };
enum class Generator : std::uint8_t { ristic_balakrishnan, zografos_balakrishnan };

// The series, baseline and clock are positions among their rows.
struct Choices {
  std::uint8_t series = 0;
  System system = System::minimum;
  Generator generator = Generator::ristic_balakrishnan;
  std::uint8_t baseline = 0;
  std::uint8_t clock = 0;

  [[nodiscard]] const SeriesRow& series_row() const { return series_rows()[series]; }
  [[nodiscard]] const BaselineRow& baseline_row() const { return baseline_rows()[baseline]; }
  [[nodiscard]] const ClockRow& clock_row() const { return clock_rows()[clock]; }

  // Lindley's baseline on the power clock needs no logarithm of the time.
  [[nodiscard]] bool plain_lindley() const { return baseline == 0 && clock == 0; }
};

struct Member {
  Choices choices;
  double beta = 1.0;
  double log_beta = 0.0;  // used where a fitted beta under- or overflows
  double eta = 0.0;       // stands for lambda, and keeps its digits as lambda nears 1
  double m = 1.0;
  double alpha = 1.0;
  double delta = 1.0;
  double gamma = 1.0;
  double kappa = 1.0;
};

// Stages 5 and 6, which follow a member or any other law.
enum class Effect : std::uint8_t { beta, time, hazard, odds };
enum class Cure : std::uint8_t { none, mixture, nonmixture };

struct Regression {
  Effect effect = Effect::beta;
  Cure cure = Cure::none;
};

}  // namespace lps
