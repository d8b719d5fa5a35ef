#include "bind_problem.h"

#include <cmath>
#include <utility>

#include "bind_custom.h"
#include "bind_laws.h"

namespace lps {
namespace {

TermKind as_kind(std::string_view kind) {
  if (kind == "density" || kind == "zero") return TermKind::density;
  if (kind == "excess") return TermKind::excess;
  if (kind == "hazard") return TermKind::hazard;
  if (kind == "cdf") return TermKind::cdf;
  if (kind == "interval") return TermKind::interval;
  return kind == "square" ? TermKind::square : TermKind::survival;
}

RowValues as_row_values(SEXP numbers) {
  if (TYPEOF(numbers) != REALSXP) Rcpp::stop("A term's columns must be doubles.");
  return {REAL(numbers), Rf_xlength(numbers) > 1};
}

const int* as_indices(SEXP numbers) {
  if (Rf_isNull(numbers)) return nullptr;
  if (TYPEOF(numbers) != INTSXP) Rcpp::stop("A term's indices must be integers.");
  return INTEGER(numbers);
}

template <class Integer>
std::vector<Integer> as_integers(SEXP numbers) {
  const int* first = as_indices(numbers);
  return {first, first + Rf_xlength(numbers)};
}

R_xlen_t rows_in(SEXP group) {
  SEXP x = element(group, "x");
  return Rf_xlength(Rf_isNull(x) ? element(group, "log_x") : x);
}

// The group points into `from`, which must outlive it.
TermGroup as_group(SEXP from, const Covariates& standard) {
  Fields fields(from);
  const std::string_view kind = text_of(fields["kind"]);
  SEXP x = fields["x"];
  SEXP log_x = fields["log_x"];
  const R_xlen_t rows = rows_in(from);
  TermGroup group;
  group.kind = as_kind(kind);
  group.at_zero = kind == "zero";
  group.rows = static_cast<std::size_t>(rows);
  if (!Rf_isNull(x)) group.time = as_row_values(x);
  if (Rf_isNull(log_x)) {
    group.take_logs();
  } else {
    group.log_x = as_row_values(log_x);
  }
  group.weight = as_row_values(fields["weight"]);
  if (SEXP other = fields["other"]; !Rf_isNull(other)) group.other = as_row_values(other);
  group.sign = Rf_isNull(fields["given"]) ? 1.0 : -1.0;
  group.cluster = as_indices(fields["cluster"]);
  group.spell = as_indices(fields["spell"]);
  const Axis effects = standard.scale.size();
  if (effects == 0) return group;
  const auto stride = static_cast<Axis>(padded_rows(group.rows));
  std::vector<double> standardised(static_cast<std::size_t>(stride * effects));
  const double* column = as_row_values(fields["covariates"]).data;
  for (Axis e = 0; e < effects; ++e, column += rows) {
    std::transform(column, column + rows, standardised.begin() + e * stride,
                   [&](double x) { return (x - standard.centre[e]) / standard.scale[e]; });
  }
  group.covariates = group.own(std::move(standardised));
  return group;
}

// Some hundreds of one covariate's values, evenly spaced.
std::vector<double> sample_of(SEXP groups, R_xlen_t column) {
  R_xlen_t total = 0;
  for (R_xlen_t k = 0; k < Rf_xlength(groups); ++k) total += rows_in(VECTOR_ELT(groups, k));
  std::vector<double> sample;
  sample.reserve(320);
  for (R_xlen_t k = 0; k < Rf_xlength(groups); ++k) {
    SEXP group = VECTOR_ELT(groups, k);
    const R_xlen_t rows = rows_in(group);
    const double* values = as_row_values(element(group, "covariates")).data + column * rows;
    for (R_xlen_t i = 0; i < rows; i += 1 + total / 300) sample.push_back(values[i]);
  }
  return sample;
}

// On Weibull's or Gompertz's law a hazard ratio multiplies beta, which spares the kernels a step.
bool hazard_is_beta(const Model& model) {
  return model.regression.effect == Effect::hazard && !model.choices.clock_row().reversed &&
         model.choices.series_row().m == CountRule::unused && model.is_exponential();
}

Model with_grouping(Model model, SEXP settings) {
  model.frailty = as_frailty(settings);
  model.cumulative = Rf_asLogical(element(settings, "cumulative")) == 1;
  return model;
}

}  // namespace

Vector as_vector(SEXP from) {
  const Guarded numbers(Rf_coerceVector(from, REALSXP));
  return Eigen::Map<const Vector>(REAL_RO(numbers), Rf_xlength(numbers));
}

Rcpp::NumericVector as_numeric(const Vector& from) {
  return {from.data(), from.data() + from.size()};
}

Rcpp::NumericMatrix as_matrix(const Matrix& from) {
  return {static_cast<int>(from.rows()), static_cast<int>(from.cols()), from.data()};
}

Terms as_terms(SEXP from, const Covariates& standard) {
  Terms terms{
      {}, static_cast<std::size_t>(standard.scale.size()), Rf_asReal(element(from, "constant"))};
  SEXP groups = element(from, "groups");
  for (R_xlen_t k = 0; k < Rf_xlength(groups); ++k) {
    terms.groups.push_back(as_group(VECTOR_ELT(groups, k), standard));
    terms.constant += log_jacobian(terms.groups.back());
  }
  if (SEXP clusters = element(from, "clusters"); !Rf_isNull(clusters)) {
    SEXP events = element(clusters, "events");
    terms.clusters = {static_cast<std::size_t>(Rf_xlength(events)), as_indices(events),
                      as_row_values(element(clusters, "weight"))};
  }
  return terms;
}

Problem as_problem(SEXP model) {
  Fields settings(model);
  Problem problem{
      {}, {}, {as_vector(settings["centre"]), as_vector(settings["scale"]), {}}, {}, {}};
  const auto targets = as_integers<std::uint8_t>(settings["targets"]);
  if (!Rf_isNull(settings["custom"])) {
    problem.variants.push_back(with_grouping(as_custom_model(model), model));
    problem.covariates.targets = targets;
    return problem;
  }
  SEXP sides = settings["sides"];
  Model variant{as_choices(VECTOR_ELT(sides, 0)), as_regression(model),
                as_integers<Axis>(settings["free"]), as_vector(settings["held"])};
  variant.signed_lambda = Rf_asLogical(settings["signed_lambda"]) == 1;
  variant.nears_lognormal = Rf_asLogical(settings["nears_lognormal"]) == 1;
  if (SEXP shared = settings["shared"]; !Rf_isNull(shared))
    variant.shared = text_of(shared) == "mu" ? Shared::mu : Shared::scale;
  const bool on_main_alone = std::all_of(targets.begin(), targets.end(), [](int target) {
    return target == kLevel || target == kAlpha || target == kCure || target == kBeta;
  });
  if (on_main_alone && hazard_is_beta(variant)) variant.regression.effect = Effect::beta;
  for (const int target : targets) {
    const bool on_beta = target == kLevel && variant.regression.effect == Effect::beta;
    problem.covariates.targets.push_back(static_cast<std::uint8_t>(on_beta ? int{kBeta} : target));
  }
  while (variant.side < Rf_length(sides)) {
    if (variant.side > 0) variant.choices = as_choices(VECTOR_ELT(sides, variant.side));
    const Vector trials = as_vector(settings["m"]);
    for (Axis k = 0; k < trials.size(); ++k) {
      variant.held[kM] = std::log(trials[k]);
      problem.variants.push_back(with_grouping(variant, model));
    }
    ++variant.side;
  }
  return problem;
}

void set_terms(Problem& problem, SEXP terms) {
  Covariates& covariates = problem.covariates;
  const Model& model = problem.variants.front();
  for (Axis e = 0; e < covariates.scale.size(); ++e) {
    resist_outliers(sample_of(element(terms, "groups"), e), covariates.centre[e],
                    covariates.scale[e]);
    // A held parameter is the one at zero covariates, and so are those that make a shared scale.
    const Axis target = covariates.targets[static_cast<std::size_t>(e)];
    const bool makes_scale =
        model.shared != Shared::beta && (target == kBeta || target == kAlpha || target == kKappa);
    if (makes_scale || (target != model.first_effect() && !contains(model.free, target)))
      covariates.centre[e] = 0.0;
  }
  problem.terms = as_terms(terms, covariates);
  if (model.cumulative) problem.terms.spells = as_group(element(terms, "spells"), covariates);
  if (model.frailty == Frailty::none) problem.terms.clusters = {};
  if (model.frailty != Frailty::none && problem.terms.clusters.count == 0)
    Rcpp::stop("A frailty needs terms in clusters.");
  problem.spread = spread_of(problem.terms);
}

std::vector<Guess> as_guesses(SEXP starts) {
  std::vector<Guess> guesses;
  for (R_xlen_t i = 0; i < Rf_xlength(starts); ++i) {
    SEXP start = VECTOR_ELT(starts, i);
    Guess& guess = guesses.emplace_back();
    guess.working = as_vector(element(start, "working"));
    guess.side = Rf_asInteger(element(start, "side"));
  }
  return guesses;
}

}  // namespace lps
