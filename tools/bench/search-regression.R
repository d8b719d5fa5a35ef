# The global search of regression and cure models, against local searches from random starts.
#   Rscript tools/bench/search-regression.R [number of fits] [random starts for each]
suppressPackageStartupMessages({
  library(lindleyps)
  library(survival)
})
data(reliability, package = "survival")

count <- as.integer(c(commandArgs(TRUE), 300)[1])
starts <- as.integer(c(commandArgs(TRUE)[-1], 12)[1])

# Each has a formula, its data, and the covariate for `anc`.
sets <- list(
  pbc = list(Surv(time, status == 2) ~ log(bili) + age, pbc, ~edema),
  myeloid = list(Surv(futime, death) ~ trt + sex, myeloid, ~trt),
  rats = list(Surv(time, status) ~ rx, subset(rats, sex == "f"), ~rx),
  stanford = list(Surv(time, status) ~ age, stanford2, ~ I(age > 45)),
  mgus = list(Surv(futime, death) ~ age + sex, mgus, ~sex),
  diabetic = list(Surv(time, status) ~ trt + risk, diabetic, ~trt),
  aml = list(Surv(time, status) ~ x, aml, ~x),
  motors = list(Surv(time, status) ~ I(11605 / (temp + 273.15)), imotor, ~ I(temp > 180)),
  fluid = list(time ~ log(voltage), ifluid, ~ I(voltage > 32)),
  weaning = list(Surv(time, status) ~ smoke + poverty, weaning, ~smoke)
)
models <- c(
  "weibull", "extpowerlindley", "lindleylog", "lindleypois", "powerlindleylog", "powerlindleygeom",
  "elep", "lognormal", "loglogistic", "gompertz", "gengamma", "invpowerlindley"
)

# Around the fit's scale, with the shapes anywhere in their usual ranges.
random_start <- function(fit, plain) {
  free <- fit$model$free
  start <- 0 * coef(fit)
  start[free] <- exp(rnorm(length(free)))
  start[intersect(free, "alpha")] <- coef(plain)[["alpha"]] * exp(rnorm(1, 0, 0.3))
  typical <- median(fit$data$time)
  power <- if ("alpha" %in% free) start[["alpha"]] else 1
  if (fit$model$clock == "gompertz") start[["alpha"]] <- runif(1) / typical
  if (fit$model$clock == "gompertz") power <- 1
  if (fit$model$clock == "inverse") power <- -power
  start[["beta"]] <- typical^-power * exp(rnorm(1, -1, 2))
  start[intersect(free, "delta")] <- start[["beta"]] * exp(rnorm(1, 0, 3))
  eta <- rexp(1, 0.3)
  start[intersect(free, "lambda")] <- if (fit$model$series == "poisson") eta else -expm1(-eta)
  start[intersect(free, "cure")] <- runif(1, 0.02, 0.8)
  effects <- setdiff(names(start), free)
  start[effects] <- rnorm(length(effects), 0, 0.3) / fit$data$design$scale[effects]
  as.list(start)
}

one_case <- function(i) {
  set.seed(i)
  name <- sample(names(sets), 1)
  set <- sets[[name]]
  case <- list(
    model = sample(models, 1), effect = sample(c("beta", "time", "hazard", "odds"), 1),
    cure = sample(c("none", "mixture", "nonmixture"), 1)
  )
  quiet <- function(...) suppressWarnings(do.call(lps_fit, c(list(set[[1]], data = set[[2]]), ...)))
  free <- lps_models()$free[lps_models()$model == case$model]
  target <- sample(c("", "", strsplit(free, ", ")[[1]][-1], if (case$cure != "none") "cure"), 1)
  if (nzchar(target)) case$anc <- setNames(list(set[[3]]), target)
  seconds <- system.time(fit <- quiet(case), gcFirst = FALSE)[["user.self"]]
  plain <- quiet(model = "weibull")
  local <- function(k) quiet(case, list(start = random_start(fit, plain)))$loglik
  best <- max(-Inf, vapply(seq_len(starts), local, 0), na.rm = TRUE)
  data.frame(
    data = name, case[1:3], anc = target, status = fit$status, seconds, short = best - fit$loglik
  )
}

found <- do.call(rbind, lapply(seq_len(count), one_case))
missed <- found$short > ifelse(found$status == "limit", 0.05, 1e-3)
print(found[missed, ], digits = 3)
cat(sum(missed), "of", count, "fits are below the best random start. Seconds per fit:\n")
print(quantile(found$seconds, c(0.5, 0.9, 1)))
cat("The slowest:\n")
print(head(found[order(-found$seconds), 1:7]), digits = 3)
uncompared <- found$short == -Inf
cat(sum(uncompared), "fits have no comparison, since every random start failed.\n")
if (any(uncompared)) print(found[uncompared, 1:7], digits = 3)
