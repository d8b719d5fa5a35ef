skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
veteran <- survival::veteran

medians <- function(fit, newdata) predict(fit, newdata, "quantile")$estimate

# A fitted row, given alone as new data, must get what survreg fitted for it.
expect_predicts <- function(terms, data = veteran, rows = c(5, 60), env = parent.frame()) {
  formula <- eval(call("~", quote(survival::Surv(time, status)), substitute(terms)), env)
  fit <- unserialize(serialize(lps_fit(formula, "weibull", data), NULL))
  expected <- predict(survival::survreg(formula, data), type = "quantile", p = 0.5)[rows]
  got <- vapply(rows, function(row) medians(fit, droplevels(data[row, ])), 0)
  testthat::expect_equal(got, unname(expected), tolerance = 1e-6, label = deparse1(formula))
}

test_that("whatever fits predicts", {
  settings <- list(cut = 60, inner = list(f = function(x) sqrt(x)))
  breaks <- c(0, 50, 70, 100)
  expect_predicts(I(age > settings$cut) + settings$inner$f(karno))
  expect_predicts(I(age > settings[["cut"]]) + cut(karno, breaks))
  expect_predicts(I(age - mean(veteran$age)))
  expect_predicts(C(celltype, sum) + C(factor(trt), helmert))
  expect_predicts(relevel(factor(trt), "2") + as.numeric(celltype))
  expect_predicts(ordered(celltype) * age + poly(karno, diagtime, degree = 2))
  expect_predicts(sapply(age, function(years) min(years, 65)) + splines::ns(karno, 2))
  expect_predicts(`age now` + log(`age now`), cbind(veteran, `age now` = veteran$age))
})

test_that("a variable that the formula takes out is not needed", {
  rows <- cbind(veteran[c("time", "status", "karno")], id = c(NA, paste0("u", 2:137)))
  fit <- lps_fit(Surv(time, status) ~ . - id, "weibull", rows)
  rival <- survival::survreg(Surv(time, status) ~ karno, veteran)
  new <- data.frame(karno = 50)
  expect_equal(medians(fit, new), predict(rival, new, "quantile", p = 0.5)[[1]], tolerance = 1e-6)
})

test_that("a term that depends on the sample keeps the fit's value, or is refused", {
  expect_predicts(I((age - mean(age)) / sd(age)) + I(karno > median(karno)))
  expect_predicts(cut(age, quantile(age), include.lowest = TRUE) + I(scale(karno)^2))
  expect_predicts(cut(age, 3) + replace(karno, which(karno > 65), 65))
  centred <- function(x) x - mean(x)
  for (formula in c(time ~ rank(age), time ~ centred(age), time ~ cumsum(age))) {
    fit <- lps_fit(formula, "weibull", veteran)
    expect_error(medians(fit, data.frame(age = 40)), "age\\)` depends on the whole sample")
    expect_equal(medians(fit, veteran), medians(fit, NULL))
  }
})

test_that("a constant is the fit's, whatever the new data or the workspace hold", {
  limit <- 60
  older <- function(x) x > limit
  fit <- lps_fit(time ~ older(age) + I(karno > limit), "weibull", veteran)
  limit <- 0
  expect_equal(medians(fit, cbind(veteran[1:9, ], limit = 5)), medians(fit, NULL)[1:9])
  outside <- lps_fit(veteran$time ~ log(veteran$age), "weibull")
  expect_error(medians(outside, veteran[1:2, ]), "veteran\\$age.*Fit with `data`")
})

test_that("a local function is saved without the rest of its environment", {
  make <- function() {
    ballast <- seq_len(1e6) + 0.5
    settings <- list(power = 2, ballast = ballast)
    power <- 2
    raised <- function(x, n = power) {
      ballast <- if (n > 1) raised(x, n - 1) else 1
      x * ballast
    }
    lps_fit(time ~ raised(age) + I(karno^settings$power), "weibull", veteran)
  }
  saved <- serialize(make(), NULL)
  expect_lt(length(saved), 1e5)
  expected <- lps_fit(time ~ I(age^2) + I(karno^2), "weibull", veteran)
  expect_equal(medians(unserialize(saved), veteran[1:3, ]), medians(expected, NULL)[1:3])
})

test_that("new columns are converted to the fit's class and unit, or named", {
  rows <- transform(veteran,
    wait = as.difftime(diagtime, units = "weeks"), day = as.Date("2001-01-01") + age
  )
  for (formula in c(time ~ wait + day, time ~ as.numeric(wait) + as.numeric(day))) {
    fit <- lps_fit(formula, "exp", rows)
    new <- rows[1:3, ]
    units(new$wait) <- "hours"
    expect_equal(medians(fit, new), medians(fit, NULL)[1:3])
    expect_error(medians(fit, transform(new, day = as.POSIXct(day))), "`day`.*POSIXct.*Date")
    expect_error(medians(fit, transform(new, wait = 3)), "`wait`")
    expect_identical(medians(fit, transform(new, wait = NA)), rep(NA_real_, 3))
  }
  fit <- lps_fit(time ~ I(karno > 50) + factor(trt) + age, "exp", veteran)
  new <- data.frame(karno = 100, trt = 2, age = 60)
  expect_equal(medians(fit, transform(new, karno = "100", trt = "2")), medians(fit, new))
  expect_error(medians(fit, transform(new, trt = 3)), "new level \"3\"")
  skip_if_not_installed("bit64")
  expect_equal(medians(fit, list2DF(lapply(new, bit64::as.integer64))), medians(fit, new))
})

test_that("more predictions than memory could hold are refused", {
  fit <- lps_fit(time ~ smoke, "exp", weaning)
  expect_error(predict(fit, at = 1:2e5), "`at` has 200000 values for 927 rows")
})
