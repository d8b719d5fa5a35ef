# car's default methods take the first coefficient for the intercept and the rest for effects, so
# they would treat `alpha` under a covariate's name.

car_anova <- function(mod, type = "II", test.statistic = NULL, ...) { # nolint: object_name_linter.
  warn_unused(...)
  check_comparable(check_usable(mod, "mod"), mod)
  type <- check_choice(as.character(type), c("II", "III", "2", "3"), "type")
  type <- if (type %in% c("II", "2")) "II" else "III"
  test <- if (is_robust(mod)) "Wald" else "LR"
  if (!is.null(test.statistic)) {
    test <- check_choice(test.statistic, c("LR", "Wald"), "test.statistic")
  }
  if (test == "LR") {
    refuse_robust(mod, "mod", "a likelihood ratio", "Use `test.statistic = \"Wald\"`.")
  }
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
