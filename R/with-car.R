# car's default methods take the first coefficient for the intercept and the rest for effects, so
# they would treat `alpha` under a covariate's name.

# nolint start: object_name_linter.
car_anova <- function(mod, type = "II", test.statistic = NULL, vcov. = NULL, ...) {
  # nolint end
  warn_unused(...)
  check_comparable(check_usable(mod, "mod"), mod)
  type <- check_choice(as.character(type), c("II", "III", "2", "3"), "type")
  type <- if (type %in% c("II", "2")) "II" else "III"
  test <- anova_statistic(mod, test.statistic, !is.null(vcov.))
  mod <- with_vcov(mod, vcov.)
  if (!is.null(mod$data$design) && is.null(mod$data$design$labels)) refuse_old_fit("Anova()")
  # The statistic and the degrees of freedom for leaving out some terms.
  loss <- function(out) {
    if (!length(out)) return(c(0, 0))
    if (test == "Wald") return(wald_test(mod, effects_of(mod, out)))
    rev(extractAIC(refit_without(mod, out, "Anova()"), k = 0) - extractAIC(mod, k = 0)) * c(1, -1)
  }
  containing <- containing_terms(mod)
  tests <- vapply(names(containing), function(term) {
    # Type II tests a term in the model that lacks the interactions containing it.
    out <- if (type == "II") containing[[term]]
    loss(c(out, term)) - loss(out)
  }, c(0, 0))
  statistic <- pmax(tests[1, ], 0)
  table <- data.frame(
    statistic, tests[2, ], as.double(chi_squared_tail(statistic, tests[2, ])),
    row.names = names(containing)
  )
  names(table) <- c(if (test == "LR") "LR Chisq" else "Chisq", "Df", "Pr(>Chisq)")
  heading <- paste0(if (test == "LR") "Likelihood-ratio" else "Wald", " tests of type ", type, "\n")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

anova_statistic <- function(fit, asked, has_vcov) {
  if (is.null(asked)) return(if (is_robust(fit) || has_vcov) "Wald" else "LR")
  if (check_choice(asked, c("LR", "Wald", "Chisq"), "test.statistic") != "LR") return("Wald")
  if (has_vcov) fail("`vcov.` is for Wald tests, but `test.statistic` is \"LR\".")
  refuse_robust(fit, "mod", "a likelihood ratio", "Use `test.statistic = \"Wald\"`.")
  "LR"
}

# nolint start: object_name_linter.
car_hypothesis <- function(model, hypothesis.matrix, rhs = NULL, test = "Chisq", vcov. = NULL,
                           singular.ok = FALSE, verbose = FALSE, coef. = coef(model),
                           suppress.vcov.msg = is.null(vcov.), error.df = Inf, ...) {
  # nolint end
  warn_unused(...)
  check_usable(model, "model")
  test <- check_choice(test, c("Chisq", "F"), "test")
  if (test == "F" && missing(error.df)) fail("`test = \"F\"` needs `error.df`, which a fit lacks.")
  run <- function(covariance, verbose = FALSE) {
    utils::getS3method("linearHypothesis", "default", envir = asNamespace("car"))(
      model, hypothesis.matrix, rhs, test, covariance, singular.ok, verbose, coef.,
      suppress.vcov.msg, error.df
    )
  }
  covariance <- without_unknown_errors(
    model, given_vcov(model, vcov.), "hypothesis.matrix", identity,
    function(covariance) attr(run(covariance), "vcov")
  )
  run(covariance, verbose)
}

car_delta_method <- function(object, g., vcov. = NULL, ..., # nolint: object_name_linter.
                             envir = parent.frame()) {
  estimates <- check_usable(object)$coefficients
  unknown <- setdiff(...names(), c("", "func", "constants", "level", "rhs"))
  if (length(unknown)) warn(ticked(unknown), " is not used by deltaMethod() here.")
  force(envir)
  run <- function(covariance) car::deltaMethod(estimates, g., covariance, ..., envir = envir)
  without_unknown_errors(object, given_vcov(object, vcov.), "g.", run, function(table) table$SE)
}

# Fox and Monette's generalised variance inflation, in car's layout.
car_vif <- function(mod, ...) {
  warn_unused(...)
  design <- check_usable(mod, "mod")$data$design
  if (!is.null(design) && is.null(design$labels)) refuse_old_fit("vif()")
  used <- design$target == "main" & names(design$scale) %in% names(mod$coefficients)
  labels <- design$labels[used]
  if (length(unique(labels)) < 2) fail("vif() needs two or more terms in the formula of `mod`.")
  covariance <- mod$vcov[names(design$scale)[used], names(design$scale)[used]]
  if (anyNA(covariance)) fail("`mod` has effects without standard errors. ", status_message(mod))
  correlation <- stats::cov2cor(covariance)
  log_volume <- function(rows) c(determinant(correlation[rows, rows, drop = FALSE])$modulus)
  inflation <- vapply(unique(labels), function(term) {
    exp(log_volume(labels == term) + log_volume(labels != term) - log_volume(TRUE))
  }, 0)
  df <- tabulate(match(labels, unique(labels)))
  if (all(df == 1)) return(inflation)
  cbind(GVIF = inflation, Df = df, `GVIF^(1/(2*Df))` = inflation^(1 / (2 * df)))
}
