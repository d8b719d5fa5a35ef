# Feeds each argument of every exported function and method awkward values, one at a time.
#   Rscript tools/fuzz.R [pattern of function names]
# A call passes if it ends within the time limit, and either stops with one of the package's own
# messages or returns no NaN without a warning. Each function runs in a process of its own, so that
# a crash is a fault too, and so is a loop that cannot be interrupted. Needs a Unix system.
library(lindleyps)
grDevices::pdf(NULL)
set.seed(1)
lps_threads(1) # a process that has started threads cannot be forked
most_seconds <- as.numeric(Sys.getenv("FUZZ_SECONDS", "10"))

awkward <- list(
  NA, NA_real_, NA_integer_, NA_character_, NaN, Inf, -Inf, 5e-324, -5e-324, 1e308, -1e308, 1e15,
  1e12, 0, -1, 0.5, 2L, TRUE, numeric(), character(), NULL, "1", "stop('text was evaluated')",
  factor(1), 1i, as.raw(1), list(), list(1, "a"), sum, quote(a), globalenv(), Sys.Date(),
  matrix(1:4, 2), data.frame(a = 1), c(0.5, NA, Inf, 5e-324, 1e308), c(5e-324, 1e-300, 1, 2, 1e308),
  y ~ z, c(1, NA), list(beta = NA), list(maxit = -1), data.frame(smoke = NA, rx = Inf)
)

# Values that are awkward only for the argument of that name.
by_name <- list(
  baseline = list(
    ~1, ~x, ~0, ~ -x, ~ x^11, ~ x^1e9, ~ x^0.5, ~ x^-1, ~ x^x, ~ 1 / 0, ~ 1 + x / beta^300, ~ x^NA,
    ~ (1 + x)^10, ~ ((((1 + delta)^9)^9)^9)^9, ~ 1e308 * x + 5e-324, ~ 1 + exp(x), ~ "x", ~.,
    ~ stop("text was evaluated"), "akash", "weightedlindley"
  ),
  x = list(
    time ~ 0, time ~ ., time ~ time, ~smoke, time ~ smoke + I(2 * smoke), time ~ offset(smoke),
    time ~ I(smoke * 1e308), time ~ log(smoke), time ~ cluster(smoke), time ~ strata(smoke),
    time ~ smoke:factor(yschool), time ~ factor(1), time ~ `no such`, time ~ gamma(smoke + 1),
    time ~ cluster(smoke) + cluster(poverty), time ~ poly(yschool, 2) * smoke,
    cbind(time, time) ~ 1,
    survival::Surv(time, factor(smoke)) ~ poverty, survival::Surv(time, 0 * smoke) ~ 1,
    survival::Surv(time - 1, time, status) ~ smoke
  ),
  frailty = list("gamma", "invgauss", "lindley"), cure_link = list("loglog"),
  cure = list("mixture", "nonmixture"), effect = list("time", "hazard", "odds"),
  optimizer = list("BFGS", "L-BFGS-B", "Nelder-Mead"), interval = list("profile"),
  method = list("calibrated", "mps", "mom", "bayes"), path = list(c(0, 1), c(1, 0), c(0, Inf)),
  type = list("incidence", "mean", "mrl", "cure", "quantile", "deviance", "martingale"),
  id = list(rep(1, 60), rep(1:30, 2)), cluster = list(rep(1, 60), c(NA, 1:59)),
  centre = list(FALSE, data.frame(smoke = 1e308), data.frame(smoke = "a")),
  anc = list(list(alpha = ~smoke), list(alpha = ~1), list(nu = ~smoke), list(~smoke))
)

d <- lps_dist("lpsfamily", beta = 1.5, lambda = 0.7, alpha = 1.2, kappa = 0.6)
fit <- lps_fit(repair40, "lindleylog")
regression <- lps_fit(time ~ smoke, "weibull", weaning[1:60, ])
cured <- lps_fit(survival::Surv(time, status) ~ rx, "lognormal", survival::rats,
  effect = "odds", cure = "mixture", fixed = list(cure = 0.5), anc = list(alpha = ~rx)
)
frail <- lps_fit(survival::Surv(time, status) ~ sex + cluster(id), "weibull", survival::kidney,
  frailty = "gamma"
)
stepped <- lps_fit(survival::Surv(start, stop, event) ~ transplant, "weibull", survival::heart,
  effect = "time", id = id
)
modes <- lps_fit(survival::Surv(time, cause) ~ 1, "weibull", shock_absorbers)
quartic <- lps_model(c("beta", "delta"), baseline = ~ 1 + delta * x^4)
custom <- lps_custom("lognormal", dlnorm, plnorm, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
posterior <- suppressWarnings(lps_bayes(fit, draws = 400))
comparison <- lps_compare(repair40, c("exp", "weibull"))
study <- lps_study(fit, 20, 10)
boot <- suppressWarnings(lps_boot(fit, 50))

# A valid value for each argument that needs one, by its name.
usual <- list(
  x = 1.5, q = 1.5, p = 0.4, n = 5, t = 0.5, k = 2, beta = 1.5, lambda = 0.5, alpha = 1.2, m = 3,
  gamma = 2, kappa = 0.6, d = d, strength = d, stress = fit, fit = fit, reps = 5, name = "lindley",
  H = sqrt, h = function(x) 0.5 / sqrt(x), density = dexp, cdf = pexp
)
special <- list(
  lps_fit = list(x = repair40, model = "powerlindleylog"), lps_ttt = list(x = repair40),
  lps_compare = list(x = repair40, models = c("exp", "rbl")), lps_dist = list(beta = 1),
  lps_custom = list(start = c(rate = 1)), lps_study = list(d = fit, n = 10),
  lps_loglik = list(derivatives = 2), lps_simd = list(), lps_threads = list(),
  lps_cure = list(cure = 0.3), lps_interval = list(object = fit, measure = stats::median),
  lps_standardize = list(fit = regression, set = list(smoke = 0:1), type = "survival", at = 5),
  lps_plan = list(failures = 3), lps_sample = list(plan = lps_plan(3)),
  lps_progressive = list(times = 1:3, removed = c(1, 0, 2), n = 6),
  lps_frailties = list(fit = frail),
  lps_prior = list(name = "gamma", shape = 2, rate = 1), lps_bayes = list(draws = 400)
)
objects <- list(
  lps_dist = d, lps_fit = fit, lps_comparison = comparison, lps_study = study, lps_boot = boot,
  lps_profile = lps_profile(fit), lps_ttt = lps_ttt(repair40), lps_bayes = posterior,
  lps_plan = lps_plan(3), lps_prior = lps_prior("exp", rate = 1), lps_causes = modes
)
laws <- list(
  lps_dist(quartic, beta = 1, delta = 0.1), lps_dist(custom, meanlog = 0, sdlog = 1),
  lps_fit(aircon, "weibull", frailty = "gamma")
)
others <- list(
  lps_fit = list(regression, cured, frail, stepped), lps_dist = c(list(lps_cure(d, 0.3)), laws[1:2])
)
by_name$d <- laws
by_name$fit <- by_name$object <- list(regression, cured, frail, stepped, modes, comparison)
by_name$model <- by_name$models <- list(quartic, custom, "weightedlindley", "polynomial")

target <- function(label, f, given, first = character()) {
  # flexsurv's means take the parameters of their distribution as `...`.
  dots <- if (grepl("^(mean|rmst)_", label)) formals(sub("^[a-z]+_", "p", label))
  dots <- setdiff(names(dots), c("q", "lower.tail", "log.p"))
  # Base R checks `row.names`.
  formal <- setdiff(c(names(formals(f)), dots), c("...", "row.names", first))
  arguments <- usual[intersect(formal, names(usual))]
  arguments[names(given)] <- given
  varied <- union(formal, setdiff(names(given), first))
  list(label = label, f = f, arguments = arguments, varied = varied)
}

namespace <- asNamespace("lindleyps")
exports <- setdiff(sort(getNamespaceExports(namespace)), c("tidy", "glance", "augment"))
targets <- lapply(exports, function(name) target(name, get(name), special[[name]]))
on_rows <- list(x = time ~ smoke, data = weaning[1:60, ])
targets <- c(targets, list(
  target("lps_fit, regression", lps_fit, c(on_rows, model = "weibull")),
  target("lps_fit, frailty", lps_fit, c(on_rows, model = "akash", frailty = "lindley")),
  target("lps_fit, optim", lps_fit, c(on_rows, model = "lognormal", optimizer = "BFGS")),
  target("lps_compare, regression", lps_compare, c(on_rows, models = "xgamma")),
  target("predict, calibrated", getS3method("predict", "lps_fit"), list(
    object = fit, at = 2, interval = "calibrated", replicates = 39
  ), "object"),
  target("predict, calibrated frailty", getS3method("predict", "lps_fit"), list(
    object = frail, newdata = data.frame(sex = 1), at = 9, interval = "calibrated", replicates = 19
  ), "object"),
  target("dlpsfamily, polynomial", dlpsfamily, list(baseline = ~ 1 + x^10, nu = 0.5)),
  target("qlpsfamily, polynomial", qlpsfamily, list(baseline = "akash", nu = 2))
))
methods <- getNamespaceInfo(namespace, "S3methods")
unfuzzed <- c("[", "$", "rbind", "fitted_dist") # the last is internal
for (i in which(methods[, 2] %in% names(objects) & !methods[, 1] %in% unfuzzed)) {
  f <- get(paste0(methods[i, 1], ".", methods[i, 2]), namespace)
  first <- names(formals(f))[1]
  for (object in c(objects[methods[i, 2]], others[[methods[i, 2]]])) {
    given <- stats::setNames(list(object), first)
    targets <- c(targets, list(target(toString(methods[i, 1:2]), f, given, first)))
  }
}

has_nan <- function(x) {
  if (is.list(x)) any(vapply(unclass(x), has_nan, TRUE)) else is.double(x) && any(is.nan(x))
}

# What is wrong with the call, or NULL.
fault_of <- function(f, arguments, value) {
  warned <- FALSE
  start <- Sys.time()
  setTimeLimit(elapsed = most_seconds)
  utils::capture.output(result <- tryCatch(
    withCallingHandlers(do.call(f, arguments, quote = TRUE), warning = function(w) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }, message = function(m) invokeRestart("muffleMessage")),
    error = identity, interrupt = identity
  ))
  setTimeLimit()
  if (difftime(Sys.time(), start, units = "secs") >= most_seconds) return("too slow")
  if (!inherits(result, "error")) {
    return(if (!warned && has_nan(result) && !(is.atomic(value) && anyNA(value))) "silent NaN")
  }
  message <- conditionMessage(result)
  # The package's own errors carry no call.
  if (!is.null(conditionCall(result)) || message == "text was evaluated") paste("error:", message)
}

# The numbers of calls and of faults. Before each call, `journal` is told what it is.
fuzz <- function(one, journal) {
  counts <- c(calls = 0, faults = 0)
  for (name in one$varied) {
    for (value in c(awkward, by_name[[name]])) {
      call <- sprintf("%s: %s = %s", one$label, name, deparse(value, nlines = 1))
      writeLines(call, journal)
      fault <- fault_of(one$f, replace(one$arguments, name, list(value)), value)
      lps_threads(2)
      counts <- counts + c(1, !is.null(fault))
      cat(sprintf("  FAULT %s: %s\n", call, c(fault)))
    }
  }
  counts
}

watched <- function(one) {
  journal <- tempfile()
  file.create(journal)
  job <- parallel::mcparallel(fuzz(one, journal), mc.set.seed = FALSE)
  result <- NULL
  while (is.null(result) && Sys.time() < file.mtime(journal) + 2 * most_seconds) {
    result <- suppressWarnings(parallel::mccollect(job, wait = FALSE, timeout = 1))
  }
  if (is.numeric(result[[1]])) return(result[[1]])
  tools::pskill(job$pid, tools::SIGKILL)
  cat(sprintf("  FAULT %s: %s\n", readLines(journal), if (is.null(result)) "hang" else "crash"))
  c(calls = 1, faults = 1)
}

pattern <- c(commandArgs(TRUE), "")[1]
chosen <- Filter(function(one) grepl(pattern, one$label), targets)
totals <- rowSums(vapply(chosen, watched, c(calls = 0, faults = 0)))
cat(sprintf("Fuzz: %d calls, %d faults\n", totals[["calls"]], totals[["faults"]]))
quit(status = as.integer(totals[["faults"]] > 0 || totals[["calls"]] == 0))
