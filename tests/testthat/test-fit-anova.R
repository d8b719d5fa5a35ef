local_survival()

rows <- transform(veteran, arm = factor(trt), year = age + 2000, time = time / 100)

fit_to <- function(terms, model = "weibull", ...) {
  quiet_fit(update(Surv(time, status) ~ 1, terms), model, rows, ...)
}

expect_nested <- function(smaller, larger) {
  expect_gte(anova(smaller, larger, test = "none")$statistic[2], 0)
}

expect_not_nested <- function(smaller, larger) expect_error(anova(smaller, larger), "not nested")

# The first word of the reference, without the work of simulating.
reference_of <- function(smaller, larger) {
  tryCatch(sub(",.*", "", anova(smaller, larger, replicates = 0)$reference[2]),
    warning = function(w) "simulated"
  )
}

test_that("effects that are one model in two forms nest in each other, and no others do", {
  hazard <- fit_to(~karno, "weibulllog", effect = "hazard")
  for (effect in c("beta", "time", "hazard")) expect_nested(fit_to(~karno, effect = effect), hazard)
  expect_not_nested(fit_to(~karno, effect = "odds"), hazard)
  with_year <- function(model, effect) fit_to(~ karno + year, model, effect = effect)
  expect_nested(fit_to(~karno, "loglogistic", effect = "time"), with_year("loglogistic", "odds"))
  for (model in c("lognormal", "gompertz", "lindley")) {
    expect_not_nested(fit_to(~karno, model, effect = "time"), with_year(model, "hazard"))
  }
  expect_nested(fit_to(~karno, "exp", effect = "hazard"), with_year("gompertz", "time"))
  slower <- fit_to(~karno, "lindley", effect = "time")
  expect_not_nested(slower, fit_to(~karno, "twoparlindley"))
  expect_nested(slower, fit_to(~karno, "twoparlindley", anc = list(delta = ~karno)))
  expect_nested(
    fit_to(~karno, "lindley", effect = "odds"),
    fit_to(~1, "lindleygeom", anc = list(lambda = ~karno))
  )
})

test_that("nesting follows the centre, the shared scale and offsets", {
  larger <- fit_to(~ I(karno / 10 + 3) + year, "lognormal", effect = "hazard")
  expect_nested(fit_to(~karno, "lognormal", effect = "hazard"), larger)
  expect_not_nested(fit_to(~karno, "lognormal", effect = "hazard", centre = FALSE), larger)
  shapes <- function(terms, ...) fit_to(terms, ..., anc = list(alpha = ~arm))
  test <- anova(fit_to(~karno, effect = "hazard"), shapes(~karno, effect = "time"))
  peers <- lapply(c(. ~ karno, . ~ karno + strata(arm)), function(terms) {
    survreg(update(Surv(time, status) ~ 1, terms), rows)$loglik[2]
  })
  expect_equal(test$statistic[2], 2 * (peers[[2]] - peers[[1]]), tolerance = 1e-5)
  larger <- shapes(~ karno + arm, effect = "time")
  expect_not_nested(shapes(~karno, effect = "hazard"), larger)
  expect_nested(shapes(~arm, effect = "hazard"), larger)
  expect_not_nested(shapes(~karno, centre = FALSE), shapes(~ karno + year))
  expect_not_nested(shapes(~1, "powerlindley"), shapes(~1, "extpowerlindley"))
  for (model in c("weibull", "lognormal")) expect_nested(shapes(~1, model), shapes(~1, "gengamma"))
  hazard <- function(model) fit_to(~ offset(karno / 100) + arm, model, effect = "hazard")
  expect_nested(fit_to(~ offset(-karno / 100), "exp", effect = "time"), hazard("exp"))
  expect_not_nested(fit_to(~ offset(karno / 100), "exp", effect = "time"), hazard("exp"))
  expect_not_nested(fit_to(~ offset(-karno / 100), effect = "time"), hazard("weibull"))
})

test_that("polynomial baselines nest where their coefficients can be made to agree", {
  two <- fit_to(~1, "twoparlindley")
  quadratic <- fit_to(~1, lps_model(c("beta", "delta"), baseline = ~ 1 + delta * x^2))
  for (model in c("shanker", "xlindley")) expect_nested(fit_to(~1, model), two)
  for (model in c("akash", "xgamma", "ishita", "exp")) expect_nested(fit_to(~1, model), quadratic)
  expect_not_nested(fit_to(~1, "akash"), two)
  for (model in c("lindley", "sujatha")) expect_not_nested(fit_to(~1, model), quadratic)
  expect_not_nested(fit_to(~1, "shanker"), fit_to(~1, "powerlindley"))
  expect_identical(reference_of(fit_to(~1, "shanker"), two), "chi-squared")
  # Shanker's delta is 1 / beta, and the XLindley's 1 / (2 + beta).
  expect_not_nested(fit_to(~karno, "shanker"), fit_to(~karno, "twoparlindley"))
  both <- function(terms) fit_to(terms, "twoparlindley", anc = list(delta = terms))
  expect_nested(fit_to(~karno, "shanker"), both(~karno))
  expect_not_nested(fit_to(~karno, "xlindley"), both(~karno))
  expect_nested(fit_to(~celltype, "xlindley"), both(~celltype))
  timed <- function(model) fit_to(~karno, model, effect = "time")
  expect_nested(timed("xlindley"), timed("twoparlindley"))
})

test_that("the gamma law is the same by `nu` as by the generator", {
  weighted <- fit_to(~1, "weightedlindley")
  expect_identical(reference_of(fit_to(~1, "lindley"), weighted), "chi-squared")
  expect_not_nested(fit_to(~1, "exp"), weighted)
  general <- lps_model(c("beta", "delta", "nu"))
  expect_nested(weighted, fit_to(~1, general))
  by_arm <- fit_to(~1, "gamma", anc = list(kappa = ~arm))
  expect_nested(by_arm, fit_to(~1, general, anc = list(nu = ~arm)))
  expect_not_nested(by_arm, fit_to(~arm, general))
  by_nu <- lps_model(c("beta", "nu"), fixed = list(delta = 0))
  expect_nested(fit_to(~1, by_nu), fit_to(~1, "gengamma"))
})

test_that("the cure's links agree only on a saturated formula", {
  cured <- function(terms, link) {
    fit_to(~1, cure = "nonmixture", anc = list(cure = terms), cure_link = link)
  }
  larger <- cured(~ karno + arm, "loglog")
  expect_nested(cured(~arm, "logit"), larger)
  expect_not_nested(cured(~karno, "logit"), larger)
  expect_nested(fit_to(~karno, effect = "hazard"), larger)
})

test_that("a frailty is tested on its boundary, with or without the clusters in the other fit", {
  eyes <- Surv(futime, status) ~ trt
  plain <- lps_fit(eyes, "weibull", retinopathy)
  frail <- function(frailty, model = "weibull") {
    quiet_fit(update(eyes, . ~ . + cluster(id)), model, retinopathy, frailty = frailty)
  }
  test <- anova(plain, frail("gamma"))
  expect_equal(test$p_value[2], pchisq(test$statistic[2], 1, lower.tail = FALSE) / 2)
  expect_match(test$model[2], "gamma frailty")
  expect_identical(anova(frail("none"), frail("gamma")), test)
  expect_not_nested(frail("gamma", "exp"), frail("invgauss"))
  expect_identical(reference_of(frail("gamma", "exp"), frail("gamma")), "chi-squared")
  two <- anova(update(plain, model = "exp"), frail("gamma", "gompertz"), replicates = 9)
  expect_identical(two$reference[2], "simulated: 0 of 9")
})

test_that("cumulative exposure is a hazard ratio only where no unit's age matters", {
  spells <- transform(heart, transplant = transplant == 1)
  fit <- function(terms, model, ...) {
    quiet_fit(update(Surv(start, stop, event) ~ 1, terms), model, spells, ...)
  }
  ageing <- function(terms, model) {
    lps_fit(update(Surv(start, stop, event) ~ 1, terms), model, spells, effect = "time", id = id)
  }
  larger <- ageing(~ age + transplant, "weibull")
  expect_nested(fit(~age, "weibull", effect = "hazard"), larger)
  expect_nested(ageing(~transplant, "weibull"), larger)
  expect_nested(fit(~transplant, "exp", effect = "hazard"), larger)
  expect_not_nested(fit(~transplant, "weibull", effect = "time"), larger)
  expect_not_nested(ageing(~transplant, "weibull"), fit(~ age + transplant, "weibull"))
  expect_warning(anova(larger, ageing(~ age + transplant, "weibulllog")), "continue others")
})

test_that("only proportional hazards are the limit of a non-mixture cure", {
  cured <- fit_to(~karno, effect = "odds", cure = "nonmixture")
  expect_nested(fit_to(~karno, effect = "hazard"), cured)
  expect_not_nested(fit_to(~karno, effect = "odds"), cured)
  ridge <- quiet_fit(carbon_fibre[carbon_fibre < 3], "weibull", cure = "nonmixture")
  expect_identical(anova(lps_fit(carbon_fibre[carbon_fibre < 3], "weibull"), ridge)$p_value[2], 1)
})

test_that("the lognormal law is tested in the generalized gamma as flexsurv's users would", {
  skip_if_not_installed("flexsurv")
  peers <- vapply(c("lnorm", "gengamma"), function(dist) {
    flexsurv::flexsurvreg(Surv(time, status) ~ 1, data = rows, dist = dist)$loglik
  }, 0)
  test <- anova(fit_to(~1, "lognormal"), fit_to(~1, "gengamma"))
  expect_equal(test$p_value[2], 1 - pchisq(2 * diff(peers)[[1]], 1), tolerance = 1e-3)
})

test_that("the reference follows from the structure, for models with no name too", {
  on_law <- function(smaller, larger, ...) {
    reference_of(quiet_fit(repair46, smaller), quiet_fit(repair46, larger, ...))
  }
  over_lognormal <- function(series) {
    lps_model(c("beta", "lambda"), series, baseline = "lognormal", fixed = list(alpha = 1))
  }
  unit_lognormal <- lps_model("beta", baseline = "lognormal")
  expect_identical(on_law(unit_lognormal, over_lognormal("geometric")), "mixture")
  expect_identical(on_law(unit_lognormal, over_lognormal("poisson")), "simulated")
  expect_identical(on_law("lindley", "twoparlindley"), "chi-squared")
  expect_identical(on_law("exp", "twoparlindley"), "simulated")
  expect_identical(on_law("weibull", "weibulllog"), "simulated")
  expect_identical(on_law("lindleygeom", lps_model(series = "negbinomial")), "simulated")
  # A power of this cdf only changes beta.
  powered <- lps_model(c("beta", "alpha", "gamma"), clock = "inverse", fixed = list(delta = 0))
  expect_identical(on_law("invweibull", powered), "simulated")
  expect_identical(on_law("lindley", "lindleylog", cure = "mixture"), "simulated")
  cured <- function(...) fit_to(~karno, cure = "mixture", ...)
  expect_identical(reference_of(fit_to(~karno), cured()), "mixture")
  expect_identical(reference_of(fit_to(~karno), cured(anc = list(cure = ~arm))), "simulated")
  poisson <- lapply(c(~1, ~arm), fit_to, "lindleypois")
  expect_identical(reference_of(poisson[[1]], poisson[[2]]), "chi-squared")
  at_zero <- lps_fit(carbon_fibre, "lindleylog")
  expect_identical(reference_of(at_zero, lps_fit(carbon_fibre, "powerlindleylog")), "simulated")
})

test_that("a custom law's singular information is found from its density", {
  law <- lps_custom("two", function(x, rate, w) rate * (1 - w + w * rate * x) * exp(-rate * x),
    function(x, rate, w) 1 - (1 + w * rate * x) * exp(-rate * x),
    start = c(rate = 1, w = 0.5), lower = 0, upper = c(w = 1)
  )
  fits <- lapply(list(list(w = 0), list(w = 0.5), NULL), function(fixed) {
    quiet_fit(repair46, law, fixed = fixed)
  })
  expect_identical(reference_of(fits[[1]], fits[[3]]), "simulated")
  expect_identical(reference_of(fits[[2]], fits[[3]]), "chi-squared")
})

test_that("later stages over a custom law are tested as the family's are", {
  own <- lps_custom("own", dexp, pexp, list(rate = 1), lower = 0)
  plain <- lps_fit(repair46, own)
  staged <- function(series) quiet_fit(repair46, lps_model("lambda", series, baseline = own))
  family <- anova(lps_fit(repair46, "exp"), lps_fit(repair46, "expgeom"))
  expect_equal(anova(plain, staged("geometric"))[-1], family[-1], tolerance = 1e-5)
  expect_identical(reference_of(plain, staged("poisson")), "simulated")
})

test_that("simulated statistics have the exact law of a test that has one", {
  # Two exponential samples of 3: the ratio of their means is F with 6 and 6 degrees of freedom.
  pair <- data.frame(time = c(1, 2, 3, 4, 8, 12), group = rep(0:1, each = 3))
  fits <- lapply(c(time ~ 1, time ~ group), lps_fit, "exp", pair)
  statistic <- 2 * (fits[[2]]$loglik - fits[[1]]$loglik)
  drawn <- withr::with_seed(1, null_sampler(fits[[1]], fits[[2]])(600))
  expect_lt(abs(mean(drawn >= statistic) - 2 * pf(1 / 4, 6, 6)), 0.035)
})

test_that("the sequential p-value is uniform, and stops when the answer is plain", {
  # The data's rank among 39 samples decides the p-value's being 0.05 or less.
  p_values <- withr::with_seed(1, vapply(runif(2000), function(u) {
    sequential_p_value(function(size) runif(size) < u, 39)$p_value
  }, 0))
  for (level in c(0.05, 0.1, 0.5)) expect_lt(abs(mean(p_values <= level) / level - 1), 0.25)
  drawn <- 0
  every <- function(period) {
    drawn <<- 0
    sequential_p_value(function(size) {
      drawn <<- drawn + size
      (drawn - size + seq_len(size)) %% period == 0
    }, 999)
  }
  expect_equal(every(2), list(p_value = 0.5, reference = "simulated: 50 of 100"))
  expect_identical(drawn, 100)
  expect_equal(every(100), list(p_value = 0.01, reference = "simulated: 9 of 999"))
  expect_equal(every(1e4), list(p_value = 0.005, reference = "simulated: 0 of 199"))
  expect_warning(none <- sequential_p_value(function(size) rep(NA, size), 19), "no p-value")
  expect_identical(none$p_value, NA_real_)
})

test_that("a simulated p-value depends on the data alone", {
  p_value <- function(times, ...) {
    fits <- lapply(c("lindley", "lindleypois"), function(model) quiet_fit(times, model, ...))
    anova(fits[[1]], fits[[2]], replicates = 99)[2, c("p_value", "reference")]
  }
  withr::local_seed(1)
  waits <- data.frame(time = pmin(ceiling(bank_waiting), 20), status = bank_waiting < 20)
  before <- .Random.seed
  plain <- p_value(Surv(time, status) ~ 1, waits)
  expect_identical(.Random.seed, before)
  expect_match(plain$reference, "^simulated: [0-9]+ of")
  expect_identical(p_value(Surv(time, status) ~ 1, waits[sample(100), ]), plain)
  pieces <- survSplit(Surv(time, status) ~ 1, waits, cut = c(2.5, 7))
  expect_identical(p_value(Surv(tstart, time, status) ~ 1, pieces), plain)
  counts <- aggregate(list(n = waits$time), waits, length)
  expect_identical(p_value(Surv(time, status) ~ 1, counts, weights = counts$n), plain)
  expect_warning(p_value(bank_waiting, weights = rep(0.7, 100)), "not whole numbers")
  for (other in list(
    p_value(Surv(waits$time - 1, waits$time, type = "interval2")),
    p_value(bank_waiting, bhazard = 0.001)
  )) {
    expect_match(other$reference, "^simulated: [0-9]+ of")
  }
  expect_error(anova(lps_fit(aircon), replicates = -1), "`replicates` must")
})

test_that("a term is tested with all else kept", {
  twins <- data.frame(time = rep(carbon_fibre, 2), group = rep(0:1, each = length(carbon_fibre)))
  fit <- quiet_fit(time ~ 1, "lindleygeom", twins, anc = list(lambda = ~group))
  expect_equal(drop1(fit, test = "Chisq")$LRT[2], 0, tolerance = 1e-6)
  whole <- fit_to(~ karno + year, "lognormal", effect = "hazard", anc = list(alpha = ~arm))
  expect_equal(drop1(whole)$AIC[-1], c(
    AIC(fit_to(~year, "lognormal", effect = "hazard", anc = list(alpha = ~arm))),
    AIC(fit_to(~karno, "lognormal", effect = "hazard", anc = list(alpha = ~arm))),
    AIC(fit_to(~ karno + year, "lognormal", effect = "hazard"))
  ))
})

test_that("effects are tested on a ridge of shapes, as in the law at its end", {
  # As delta grows, this law tends to the gamma with shape 2.
  fibres <- data.frame(time = carbon_fibre, half = seq_along(carbon_fibre) %% 2)
  ridge <- quiet_fit(time ~ half, "twoparlindley", fibres)
  peer <- glm(time ~ half, Gamma("log"), fibres)
  expect_identical(ridge$status, "limit")
  statistic <- 2 * (peer$null.deviance - peer$deviance)
  expect_equal(anova(ridge)$statistic[2], statistic, tolerance = 1e-4)
  expect_equal(drop1(ridge, test = "Chisq")$LRT[2], statistic, tolerance = 1e-4)
})

test_that("the null samples of a type II test stop at the same failure", {
  # Each would be censored at a fixed time otherwise, and some would have no failure to fit.
  y <- survival::Surv(c(1, 2, rep(2, 28)), rep(1:0, c(2, 28)))
  draw <- null_sampler(quiet_fit(y, "lindley"), quiet_fit(y, "lindleypois"))
  expect_false(anyNA(withr::with_seed(1, draw(60))))
})
