# Feeds each argument of every exported function and method awkward values, one at a time.
#   Rscript tools/fuzz.R [pattern of function names]
# A call passes if it ends within the time limit, and either stops with one of the package's own
# messages or returns no NaN without a warning. A crash or hang shows as the last name printed.
library(lindleyps)
grDevices::pdf(NULL)
set.seed(1)
most_seconds <- as.numeric(Sys.getenv("FUZZ_SECONDS", "10"))

awkward <- list(
  NA, NA_real_, NA_integer_, NA_character_, NaN, Inf, -Inf, 5e-324, -5e-324, 1e308, -1e308, 1e15,
  1e12, 0, -1, 0.5, 2L, TRUE, numeric(), character(), NULL, "1", "stop('text was evaluated')",
  factor(1), 1i, as.raw(1), list(), list(1, "a"), sum, quote(a), globalenv(), Sys.Date(),
  matrix(1:4, 2), data.frame(a = 1), c(0.5, NA, Inf, 5e-324, 1e308), c(5e-324, 1e-300, 1, 2, 1e308),
  y ~ z
)

d <- lps_dist("lpsfamily", beta = 1.5, lambda = 0.7, alpha = 1.2, kappa = 0.6)
fit <- lps_fit(repair40, "lindleylog")
regression <- lps_fit(time ~ smoke, "weibull", weaning[1:60, ])
cured <- lps_fit(survival::Surv(time, status) ~ rx, "lognormal", survival::rats,
  effect = "odds", cure = "mixture", fixed = list(cure = 0.5), anc = list(alpha = ~rx)
)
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
  lps_prior = list(name = "gamma", shape = 2, rate = 1), lps_bayes = list(draws = 400)
)
objects <- list(
  lps_dist = d, lps_fit = fit, lps_comparison = comparison, lps_study = study, lps_boot = boot,
  lps_profile = lps_profile(fit), lps_ttt = lps_ttt(repair40), lps_bayes = posterior,
  lps_plan = lps_plan(3), lps_prior = lps_prior("exp", rate = 1)
)
others <- list(lps_fit = list(regression, cured), lps_dist = list(lps_cure(d, 0.3)))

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
methods <- getNamespaceInfo(namespace, "S3methods")
for (i in which(methods[, 2] %in% names(objects) & !methods[, 1] %in% c("[", "$", "rbind"))) {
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
  utils::capture.output(result <- tryCatch(
    withCallingHandlers(do.call(f, arguments, quote = TRUE), warning = function(w) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }),
    error = identity
  ))
  if (difftime(Sys.time(), start, units = "secs") > most_seconds) return("too slow")
  if (!inherits(result, "error")) {
    return(if (!warned && has_nan(result) && !(is.atomic(value) && anyNA(value))) "silent NaN")
  }
  message <- conditionMessage(result)
  # The package's own errors carry no call.
  if (!is.null(conditionCall(result)) || message == "text was evaluated") paste("error:", message)
}

pattern <- c(commandArgs(TRUE), "")[1]
calls <- faults <- 0
for (one in Filter(function(one) grepl(pattern, one$label), targets)) {
  cat(one$label, "\n", sep = "")
  for (name in one$varied) {
    for (value in awkward) {
      arguments <- one$arguments
      arguments[name] <- list(value)
      fault <- fault_of(one$f, arguments, value)
      lps_threads(2)
      calls <- calls + 1
      faults <- faults + !is.null(fault)
      cat(sprintf("  FAULT %s: %s = %s: %s\n", one$label, name, deparse(value)[1], c(fault)))
    }
  }
}
cat(sprintf("Fuzz: %d calls, %d faults\n", calls, faults))
quit(status = as.integer(faults > 0 || calls == 0))
