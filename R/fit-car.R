# car's default method takes the first coefficient for the intercept and the rest for effects, so
# it would test `alpha` under a covariate's name.

car_anova <- function(mod, type = "II", test.statistic = "LR", ...) { # nolint: object_name_linter.
  warn_unused(...)
  check_comparable(check_usable(mod, "mod"), mod)
  type <- check_choice(as.character(type), c("II", "III", "2", "3"), "type")
  type <- if (type %in% c("II", "2")) "II" else "III"
  check_choice(test.statistic, "LR", "test.statistic")
  terms <- terms(mod)
  labels <- attr(terms, "term.labels")
  uses <- attr(terms, "factors") > 0
  without <- function(out) if (length(out)) refit_without(mod, out, "Anova()") else mod
  tests <- vapply(labels, function(term) {
    # Type II tests a term in the model that lacks the interactions containing it.
    containing <- labels[colSums(uses[, term] & !uses) == 0 & labels != term]
    out <- if (type == "II") containing
    extractAIC(without(c(out, term)), k = 0) - extractAIC(without(out), k = 0)
  }, c(0, 0))
  statistic <- pmax(tests[2, ], 0)
  df <- -tests[1, ]
  table <- data.frame(
    `LR Chisq` = statistic, Df = df, `Pr(>Chisq)` = chi_squared_tail(statistic, df),
    row.names = labels, check.names = FALSE
  )
  heading <- paste0("Likelihood-ratio tests of type ", type, "\n")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}
