// One member of the family, as plain data. parameters.h has a row for each of its parameters.
#pragma once

#include <cstdint>
#include <memory>

#include "family/polynomial_table.h"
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
  std::shared_ptr<const PolynomialTable> own_polynomial{};  // in the place of Lindley's

  [[nodiscard]] const SeriesRow& series_row() const { return series_rows()[series]; }
  [[nodiscard]] const BaselineRow& baseline_row() const { return baseline_rows()[baseline]; }
  [[nodiscard]] const ClockRow& clock_row() const { return clock_rows()[clock]; }

  [[nodiscard]] bool is_polynomial() const { return baseline == 0; }
  [[nodiscard]] bool is_lindley() const { return is_polynomial() && !own_polynomial; }
  [[nodiscard]] const PolynomialTable& polynomial() const {
    return own_polynomial ? *own_polynomial : PolynomialTable::lindley();
  }

  [[nodiscard]] bool has_delta() const {
    return own_polynomial ? own_polynomial->has_delta : is_polynomial();
  }
  [[nodiscard]] double delta_power() const {
    return own_polynomial ? own_polynomial->delta_power : 1.0;
  }

  // Whether the baseline is the same law of t in any unit of time.
  [[nodiscard]] bool has_scale(bool delta_is_free, bool delta_is_zero) const {
    if (!is_polynomial()) return true;
    if (delta_is_free) return polynomial().scales_with_delta;
    return (delta_is_zero || !has_delta()) && polynomial().scales_without_delta;
  }

  // A polynomial baseline on the power clock needs no logarithm of the time.
  [[nodiscard]] bool is_plain() const { return is_polynomial() && clock == 0; }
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
  double nu = 1.0;
};

// Stages 5 and 6, which follow a member or any other law.
enum class Effect : std::uint8_t { beta, time, hazard, odds };
enum class Cure : std::uint8_t { none, mixture, nonmixture };

// The working form of the cured share: its logit, or log(-log(cure)).
enum class CureLink : std::uint8_t { logit, loglog };

struct Regression {
  Effect effect = Effect::beta;
  Cure cure = Cure::none;
  CureLink cure_link = CureLink::logit;
};

}  // namespace lps
