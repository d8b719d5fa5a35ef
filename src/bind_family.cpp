// The family's names and parameters, between R and C++.
#include "bind_family.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>

namespace lps {
namespace {

struct Name {
  std::string_view name;
};

const std::vector<Name> kSystems{{"min"}, {"max"}};
const std::vector<Name> kGenerators{{"rb"}, {"zb"}};
const std::vector<Name> kEffects{{"beta"}, {"time"}, {"hazard"}, {"odds"}};
const std::vector<Name> kCures{{"none"}, {"mixture"}, {"nonmixture"}};
const std::vector<Name> kCureLinks{{"logit"}, {"loglog"}};

template <class Row>
Rcpp::CharacterVector row_names(const std::vector<Row>& rows) {
  Rcpp::CharacterVector names;
  for (const Row& row : rows) names.push_back(std::string(row.name));
  return names;
}

// The names of one choice. R keeps one copy of each string, so its address tells it.
class Menu {
 public:
  template <class Row>
  Menu(const char* name, const std::vector<Row>& rows)
      : name_(name),
        names_(kept(row_names(rows))),
        first_(STRING_PTR_RO(names_)),
        last_(first_ + rows.size()) {}

  // Of one element of a character vector.
  [[nodiscard]] std::uint8_t position(SEXP string) const {
    const SEXP* found = std::find(first_, last_, string);
    return found == last_ ? asked(Guarded(Rf_ScalarString(string)))
                          : static_cast<std::uint8_t>(found - first_);
  }

  [[nodiscard]] bool has(SEXP string) const { return std::find(first_, last_, string) != last_; }

  [[nodiscard]] std::uint8_t checked(SEXP value) const {
    const bool is_string = TYPEOF(value) == STRSXP && XLENGTH(value) == 1;
    return is_string ? position(STRING_ELT(value, 0)) : asked(value);
  }

  [[nodiscard]] std::uint8_t saved(SEXP value) const {
    return value == R_NilValue ? 0 : checked(value);
  }

  [[nodiscard]] SEXP operator[](std::size_t position) const { return first_[position]; }

 private:
  [[nodiscard]] std::uint8_t asked(SEXP value) const {
    return checked(call_package("check_choice", {value, names_, Rcpp::CharacterVector{name_}}));
  }

  static SEXP kept(SEXP value) {
    R_PreserveObject(value);
    return value;
  }

  const char* name_;
  SEXP names_;
  const SEXP* first_;
  const SEXP* last_;
};

struct Menus {
  Menu series{"series", series_rows()}, system{"system", kSystems};
  Menu generator{"generator", kGenerators}, baseline{"baseline", baseline_rows()};
  Menu clock{"clock", clock_rows()}, effect{"effect", kEffects}, cure{"cure", kCures};
  Menu cure_link{"cure_link", kCureLinks};
};

const Menus& menus() {
  static const Menus all;
  return all;
}

double number_of(SEXP value) {
  if (TYPEOF(value) == REALSXP && XLENGTH(value) == 1) return REAL_ELT(value, 0);
  if (!Rf_isNumeric(value) || Rf_xlength(value) != 1) Rcpp::stop("The distribution is damaged.");
  return Rf_asReal(value);
}

// From a matrix with a row for each monomial: the powers of x, beta and delta, and the coefficient.
std::shared_ptr<const PolynomialTable> as_polynomial(SEXP table) {
  bool sound = TYPEOF(table) == REALSXP && Rf_isMatrix(table) && Rf_ncols(table) == 4;
  const int rows = sound ? Rf_nrows(table) : 0;
  std::vector<Monomial> monomials;
  for (int i = 0; i < rows && sound; ++i) {
    const auto cell = [&](int column) { return REAL_ELT(table, i + R_xlen_t{rows} * column); };
    sound = cell(0) >= 0.0 && cell(0) <= kLargestDegree && std::abs(cell(1)) < 100.0 &&
            cell(2) >= 0.0 && cell(2) < 100.0 && std::isfinite(std::log(cell(3)));
    if (!sound) break;
    monomials.push_back({static_cast<int>(cell(0)), static_cast<int>(cell(1)),
                         static_cast<int>(cell(2)), std::log(cell(3))});
  }
  const auto lacks_delta = [](const Monomial& one) { return one.of_delta == 0; };
  if (!sound || std::none_of(monomials.begin(), monomials.end(), lacks_delta)) {
    Rcpp::stop("The baseline's polynomial is damaged.");
  }
  return std::make_shared<const PolynomialTable>(std::move(monomials));
}

// A baseline is one of the core's by name, or a polynomial, which R reads. Its text then carries
// the table, unless the catalogue names it.
void choose_baseline(SEXP value, Choices& choices) {
  const Menu& menu = menus().baseline;
  const bool is_string = TYPEOF(value) == STRSXP && XLENGTH(value) == 1;
  if (is_string && menu.has(STRING_ELT(value, 0))) {
    choices.baseline = menu.position(STRING_ELT(value, 0));
    return;
  }
  static SEXP attribute = Rf_install("polynomial");
  static std::map<std::string, std::shared_ptr<const PolynomialTable>, std::less<>> named;
  if (SEXP table = Rf_getAttrib(value, attribute); table != R_NilValue) {
    choices.own_polynomial = as_polynomial(table);
  } else if (const auto known = named.find(text_of(value)); known != named.end()) {
    choices.own_polynomial = known->second;
  } else {
    const Rcpp::RObject read = call_package("baseline_for_core", {value});
    choose_baseline(read, choices);
    if (is_string && choices.own_polynomial) named.emplace(text_of(value), choices.own_polynomial);
  }
}

// A model's "either" is the minimum system.
Choices choices_in(Fields& from) {
  const Menus& menu = menus();
  Choices choices{menu.series.saved(from["series"]),
                  text_of(from["system"]) == "max" ? System::maximum : System::minimum,
                  static_cast<Generator>(menu.generator.saved(from["generator"]))};
  if (SEXP baseline = from["baseline"]; baseline != R_NilValue) choose_baseline(baseline, choices);
  choices.clock = menu.clock.saved(from["clock"]);
  return choices;
}

const SeriesRow& series_named(SEXP name) { return series_rows()[menus().series.checked(name)]; }

}  // namespace

std::size_t parameter_named(SEXP names, R_xlen_t i) {
  const std::string_view name = CHAR(STRING_ELT(names, i));
  std::size_t j = 0;
  while (j < kParameterCount && name != kParameterNames[j]) ++j;
  return j;
}

SEXP checked_numeric(SEXP value, const char* name, std::vector<Rcpp::RObject>& keep) {
  const int type = TYPEOF(value);
  if ((type == REALSXP || type == INTSXP || type == LGLSXP) && !Rf_isObject(value)) return value;
  return keep.emplace_back(call_package("check_numeric", {value, Rcpp::CharacterVector{name}}));
}

bool checked_flag(SEXP value, const char* name) {
  if (TYPEOF(value) == LGLSXP && Rf_xlength(value) == 1 && LOGICAL(value)[0] != NA_LOGICAL) {
    return LOGICAL(value)[0] != 0;
  }
  return Rf_asLogical(call_package("check_flag", {value, Rcpp::CharacterVector{name}})) != 0;
}

Choices checked_choices(SEXP series, SEXP system, SEXP generator, SEXP baseline, SEXP clock) {
  const Menus& menu = menus();
  Choices choices{menu.series.checked(series), static_cast<System>(menu.system.checked(system)),
                  static_cast<Generator>(menu.generator.checked(generator))};
  choose_baseline(baseline, choices);
  choices.clock = menu.clock.checked(clock);
  return choices;
}

Choices named_choices(SEXP series, SEXP system) {
  const Menus& menu = menus();
  return {menu.series.position(series), static_cast<System>(menu.system.position(system))};
}

Choices as_choices(SEXP from) {
  Fields fields(from);
  return choices_in(fields);
}

std::array<SEXP, 5> names_chosen(const Choices& choices) {
  const Menus& menu = menus();
  return {menu.series[choices.series], menu.system[static_cast<std::size_t>(choices.system)],
          menu.generator[static_cast<std::size_t>(choices.generator)],
          menu.baseline[choices.baseline], menu.clock[choices.clock]};
}

SEXP plain_member(SEXP d, int newest_format) {
  const double format = plain_number(element(d, "format"));
  const bool known = format >= 1.0 && format <= newest_format && format == std::floor(format);
  const bool plain = known && Rf_inherits(d, "lps_dist") && Rf_isNull(element(d, "layers"));
  return plain ? element(d, "member") : R_NilValue;
}

Member as_member(SEXP from) {
  Fields fields(from);
  Member member{choices_in(fields)};
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    if (j == kLambda) continue;
    SEXP value = fields[kParameterNames[j]];
    if (j < kFirstParameters || value != R_NilValue)
      member.*kParameters[j].field = number_of(value);
  }
  member.eta = number_of(fields["eta"]);
  member.log_beta = number_of(fields["log_beta"]);
  return member;
}

bool has_parameter(SEXP model, std::size_t parameter) {
  if (parameter < kFirstParameters) return true;
  for (SEXP names :
       {element(model, "free"), Rf_getAttrib(element(model, "fixed"), R_NamesSymbol)}) {
    for (R_xlen_t i = 0; TYPEOF(names) == STRSXP && i < XLENGTH(names); ++i) {
      if (parameter_named(names, i) == parameter) return true;
    }
  }
  return false;
}

Regression as_regression(SEXP from) {
  return {static_cast<Effect>(menus().effect.saved(element(from, "effect"))),
          static_cast<Cure>(menus().cure.saved(element(from, "cure"))),
          static_cast<CureLink>(menus().cure_link.saved(element(from, "cure_link")))};
}

Recycled as_recycled(SEXP vector) {
  Recycled recycled;
  recycled.size = static_cast<std::size_t>(Rf_xlength(vector));
  recycled.missing = NA_REAL;
  if (TYPEOF(vector) == REALSXP) {
    recycled.doubles = REAL_RO(vector);
  } else {
    recycled.integers = INTEGER_RO(vector);
  }
  return recycled;
}

}  // namespace lps

// The names of each choice, and those of them that have each property; and the parameters' table.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_family_names() {
  using namespace lps;
  using Rcpp::Named;
  const auto those = [](auto rows, auto has) {
    rows.erase(std::remove_if(rows.begin(), rows.end(), std::not_fn(has)), rows.end());
    return row_names(rows);
  };
  const auto column = [](double ParameterRow::*field) {
    Rcpp::NumericVector values;
    for (const ParameterRow& row : kParameters) values.push_back(row.*field, row.name);
    return values;
  };
  const std::vector<ParameterRow> parameters(kParameters.begin(), kParameters.end());
  const auto powers = those(parameters, [](const ParameterRow& row) {
    return row.domain == Domain::power || row.domain == Domain::gamma_shape;
  });
  const auto later =
      those(parameters, [](const ParameterRow& row) { return row.stage > Stage::baseline; });
  return Rcpp::List::create(
      Named("series") = row_names(series_rows()), Named("system") = row_names(kSystems),
      Named("generator") = row_names(kGenerators), Named("baseline") = row_names(baseline_rows()),
      Named("clock") = row_names(clock_rows()), Named("effect") = row_names(kEffects),
      Named("cure") = row_names(kCures), Named("cure_link") = row_names(kCureLinks),
      Named("usual") = column(&ParameterRow::usual),
      Named("prior_sd") = column(&ParameterRow::prior_sd), Named("powers") = powers,
      Named("after_baseline") = later,
      Named("with_m") = those(series_rows(), [](auto row) { return row.m != CountRule::unused; }),
      Named("with_whole_m") =
          those(series_rows(), [](auto row) { return row.m == CountRule::whole; }),
      Named("without_edge") = those(series_rows(), [](auto row) { return row.edge == 0.0; }),
      Named("with_delta") = "lindley",
      Named("with_rate") = those(clock_rows(), [](auto row) { return row.alpha_is_rate; }));
}

// [[Rcpp::export(rng = false)]]
std::string cpp_broken_rule(SEXP choices, const std::string& name, double value) {
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    if (name != lps::kParameterNames[j]) continue;
    const char* rule = lps::broken_rule(lps::as_choices(choices), j, value);
    if (rule != nullptr) return rule;
  }
  return "";
}

// What R needs to know of a model's baseline.
// [[Rcpp::export(rng = false)]]
SEXP cpp_baseline_traits(SEXP model) {
  const lps::Choices choices = lps::as_choices(model);
  static SEXP names = lps::kept_names(
      {"is_polynomial", "has_delta", "delta_power", "scales_with_delta", "scales_without_delta"});
  const lps::Guarded traits(lps::named_list(names, {}));
  SET_VECTOR_ELT(traits, 0, Rcpp::wrap(choices.is_polynomial()));
  SET_VECTOR_ELT(traits, 1, Rcpp::wrap(choices.has_delta()));
  SET_VECTOR_ELT(traits, 2, Rcpp::wrap(choices.delta_power()));
  SET_VECTOR_ELT(traits, 3, Rcpp::wrap(choices.has_scale(true, false)));
  SET_VECTOR_ELT(traits, 4, Rcpp::wrap(choices.has_scale(false, true)));
  return traits;
}

// Lambda, and its derivative in eta.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lambda(SEXP series, const Rcpp::NumericVector& eta) {
  const lps::SeriesRow& row = lps::series_named(series);
  Rcpp::NumericVector lambda(eta.size());
  Rcpp::NumericVector slope(eta.size());
  for (R_xlen_t i = 0; i < eta.size(); ++i) {
    lambda[i] = lps::lambda_from_eta(row, eta[i]);
    slope[i] = std::exp(-row.edge * eta[i]);
  }
  return Rcpp::List::create(Rcpp::Named("value") = lambda, Rcpp::Named("slope") = slope);
}
