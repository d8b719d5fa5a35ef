local_survival()

patients <- transform(mgus2,
  time = ifelse(pstat == 1, ptime, futime),
  cause = factor(ifelse(pstat == 1, 1, 2 * death), 0:2, c("censored", "pcm", "death"))
)
laws <- list(pcm = "lognormal", death = "weibull")
fit <- lps_fit(Surv(time, cause) ~ sex, laws, patients, effect = "time")
peers <- Map(function(label, law) {
  survreg(Surv(time, cause == label) ~ sex, patients, dist = law)
}, names(laws), laws)
woman <- data.frame(sex = "F")

# A woman's laws, from survreg's location and log scale for each cause.
stated <- unlist(lapply(peers, function(peer) c(coef(peer)[[1]], log(peer$scale))))
pcm_at <- function(f, t, p, ...) f(t, p[1], exp(p[2]), ...)
death_at <- function(f, t, p, ...) f(t, exp(-p[4]), exp(p[3]), ...)
survival <- function(t, p = stated) pcm_at(plnorm, t, p, FALSE) * death_at(pweibull, t, p, FALSE)
incidence <- function(from, to, p = stated) {
  rate <- function(t) pcm_at(dlnorm, t, p) * death_at(pweibull, t, p, FALSE)
  integrate(rate, from, to, rel.tol = 1e-11)$value / survival(from, p)
}

test_that("each cause has survreg's fit", {
  expect_equal(log_lik(fit), log_lik(peers$pcm) + log_lik(peers$death))
  expect_identical(attr(logLik(fit), "df"), 6L)
  expect_equal(coef(fit)[["death:sexM"]], coef(peers$death)[["sexM"]], tolerance = 1e-6)
  expect_equal(vcov(fit)["pcm:sexM", c("pcm:sexM", "death:sexM")], c(vcov(peers$pcm)[2, 2], 0),
    tolerance = 1e-5, ignore_attr = TRUE
  )
  expect_equal(c(confint(fit, "pcm:sexM", method = "wald")), c(confint(peers$pcm, "sexM")),
    tolerance = 1e-5
  )
  expect_identical(tidy(fit)$cause, rep(c("pcm", "death"), each = 3))
  expect_output(print(summary(fit)), "Cause \"death\": 860 events")
  expect_equal(colSums(residuals(fit))[["death"]], 860)
  smaller <- suppressWarnings(update(fit, . ~ 1))
  expect_equal(anova(smaller, fit)$death$statistic[2], 2 * diff(peers$death$loglik))
})

test_that("incidence and its limits are those of quadrature and the delta method", {
  found <- predict(fit, woman, "incidence", c(1e-3, 120, Inf))
  pcm <- found[found$cause == "pcm", ]
  expected <- c(incidence(0, 1e-3), incidence(0, 120), incidence(0, Inf))
  expect_equal(pcm$estimate / expected, rep(1, 3), tolerance = 1e-5)
  expect_equal(sum(found$estimate[found$at == Inf]), 1)
  slope <- numeric_jacobian(function(p) qlogis(incidence(0, 120, p)), stated)
  variance <- slope[1:2] %*% vcov(peers$pcm)[-2, -2] %*% slope[1:2] +
    slope[3:4] %*% vcov(peers$death)[-2, -2] %*% slope[3:4]
  expect_equal(pcm$upper[2], plogis(qlogis(expected[2]) + qnorm(0.975) * sqrt(c(variance))),
    tolerance = 1e-5
  )
  later <- predict(fit, woman, "incidence", c(30, 200), given = 60)
  expect_equal(later$estimate[1:2], c(0, incidence(60, 200)), tolerance = 1e-6)
})

test_that("the other types are for the first failure, among the causes that are kept", {
  first <- function(...) predict(fit, woman, ...)$estimate
  area <- function(from, to) integrate(survival, from, to, rel.tol = 1e-10)$value
  expect_equal(first(at = 120), survival(120), tolerance = 1e-6)
  expect_equal(first("density", 120), -numeric_jacobian(survival, 120), tolerance = 1e-6)
  expect_equal(survival(first("quantile", c(0.01, 0.9))), c(0.99, 0.1), tolerance = 1e-6)
  expect_equal(first("mean"), area(0, Inf), tolerance = 1e-6)
  expect_equal(first("rmst", 100), area(0, 100), tolerance = 1e-6)
  expect_equal(first("mrl", 100), area(100, Inf) / survival(100), tolerance = 1e-6)
  expect_message(net <- predict(fit, woman, "mean", causes = "death"), "independent")
  expect_equal(net, predict(fit$causes$death, woman, "mean"), tolerance = 1e-6)
  heavy <- lps_fit(Surv(time, cause) ~ 1, "loglogistic", patients, fixed = list(alpha = 0.4))
  expect_identical(predict(heavy, type = "mean")$estimate, Inf)
  expect_error(predict(fit, woman, causes = "stroke"), "`causes`")
  expect_error(predict(fit, woman, interval = "profile"), "`interval`")
})

test_that("the plot has the Aalen-Johansen estimate, and samples have the fitted incidence", {
  withr::local_pdf(NULL)
  curves <- subset(plot(fit), group == "F" & cause == "pcm")
  peer <- survfit(Surv(time, cause) ~ 1, patients, subset = sex == "F")
  expect_equal(curves$empirical, summary(peer, curves$time)$pstate[, 2])
  expect_equal(curves$fitted[31], incidence(0, curves$time[31]), tolerance = 1e-6)
  drawn <- simulate(fit, seed = 1, newdata = woman[rep(1, 2e4), , drop = FALSE])[[1]]
  expect_equal(mean(drawn[, "status"] == 1), incidence(0, Inf), tolerance = 0.05)
})

test_that("robust errors tie the causes together, and split rows change nothing", {
  robust <- lps_fit(Surv(time, cause) ~ 1, "exp", patients, robust = TRUE)
  rates <- coef(robust)
  influence <- with(patients, cbind(cause == "pcm", cause == "death") - time %o% rates) /
    sum(patients$time)
  expect_equal(vcov(robust), crossprod(influence), tolerance = 1e-5, ignore_attr = TRUE)
  split <- survSplit(Surv(time, cause) ~ sex + id, patients, cut = 50)
  again <- lps_fit(Surv(tstart, time, cause) ~ sex, laws, split, effect = "time", id = id)
  expect_equal(logLik(again), logLik(fit))
})

test_that("what competing causes cannot do is named", {
  fit_of <- function(..., data = patients) lps_fit(Surv(time, cause) ~ 1, ..., data = data)
  expect_warning(one <- fit_of("exp", subset = cause != "pcm"), "\"pcm\" has no events")
  expect_named(coef(one), "death:beta")
  expect_error(fit_of(list(pcm = "exp")), "name each cause")
  expect_error(fit_of("exp", rtrunc = 500), "`rtrunc`")
  expect_error(lps_fit(aircon, laws), "lps_compare")
  expect_error(lps_compare(Surv(time, cause) ~ 1, data = patients), "competing causes")
  for (f in list(lps_boot, lps_bayes, lps_gof, augment)) expect_error(f(fit), "one cause at a time")
  expect_length(coef(fit_of("weibull", fixed = list(pcm = list(alpha = 1)))), 3)
})

test_that("update() takes only a formula first", {
  expect_length(coef(update(fit, . ~ . + age)), length(coef(fit)) + 2)
  expect_error(update(fit, "exp"), "`formula.` must be a formula")
})
