# A user's script, which tools/record-release.R runs on each release and test-released.R on today's
# package. Add to it only under new names.

# The arguments of each export, and of each method for another package's generic.
public_arguments <- function() {
  package <- asNamespace("lindleyps")
  registered <- getNamespaceInfo(package, "S3methods")
  foreign <- !registered[, 1] %in% ls(package)
  functions <- c(getNamespaceExports(package), as.character(registered[foreign, 3]))
  sapply(sort(functions), function(name) formalArgs(get(name, package)), simplify = FALSE)
}

script_objects <- function() {
  rows <- cbind(weaning[seq(1, 927, 3), ], count = 1:3)
  law <- lps_dist("powerlindleylog", beta = 0.4, lambda = 0.6, alpha = 1.3)
  plain <- lps_fit(bladder_remission, "lindleygeom")
  own <- lps_custom("own", stats::dgamma, stats::pgamma, c(shape = 1, rate = 1),
    lower = c(shape = 0, rate = 0)
  )
  list(
    law = law, smallest = lps_order(law, 1, 3), plain = plain,
    regression = lps_fit(survival::Surv(time, status) ~ poly(yschool, 2) + factor(smoke),
      "weibull", rows,
      weights = rows$count
    ),
    spacings = lps_fit(repair46, "powerlindley", method = "mps"),
    own = lps_fit(bank_waiting, own),
    comparison = lps_compare(bladder_remission, c("lindley", "lindleygeom", "exp")),
    boot = lps_boot(plain, 40, seed = 2),
    study = lps_study(lps_dist("lindley", beta = 2), 30, 25, seed = 2)
  )
}

script_answers <- function(objects) {
  new <- data.frame(yschool = c(9, 14), smoke = 1:0)
  fit_answers <- function(fit, newdata = NULL) {
    list(
      tidy = tidy(fit), vcov = vcov(fit), criteria = glance(fit), limits = confint(fit, 2),
      survival = predict(fit, newdata, "survival", c(2, 9)),
      rmst = predict(fit, newdata, "rmst", 9),
      residuals = residuals(fit)[1:5], draws = simulate(fit, 1, 5)[1:5, ]
    )
  }
  fits <- objects$comparison$fits
  c(
    plain = fit_answers(objects$plain), regression = fit_answers(objects$regression, new),
    spacings = fit_answers(objects$spacings), own = fit_answers(objects$own),
    list(
      law = c(lps_describe(objects$law), quantile(objects$smallest, 0.3)),
      draws = c(simulate(objects$law, 4, 5), withr::with_seed(5, relep(4, 1, 2, 3))),
      ranking = as.data.frame(objects$comparison)[c("model", "status", "AIC", "A_star", "weight")],
      test = anova(fits$lindley, fits$lindleygeom), boot = confint(objects$boot),
      study = as.data.frame(objects$study)[c("parameter", "bias", "rmse", "coverage")]
    )
  )
}
