# The size of anova()'s tests: how often each rejects a true model at the 5% level, for every nested
# pair of named models. Prints the table of ?"lps_anova-size". Needs the installed package.
#   Rscript tools/bench/size.R [samples] [samples for models that search m] [pattern of the pair]
# A simulated test runs with 19 replicates, which attain the p-value 0.05 exactly, so that the
# samples can be many. It draws from this script's stream, so the size is that over all seeds.
library(lindleyps)
utils::assignInNamespace("with_private_stream", identity, "lindleyps")
lps_threads(1)
settings <- c("1500", "300", "")
arguments <- commandArgs(trailingOnly = TRUE)
settings[seq_along(arguments)] <- arguments
counts <- as.numeric(settings[1:2])
n <- 100

models <- lps_models()
free <- stats::setNames(strsplit(models$free, ", "), models$model)
fit_to <- function(x, model) suppressWarnings(lps_fit(x, model))

true_law <- function(model) {
  values <- c(beta = 1, lambda = 0.5, delta = 2, m = 3)
  values[c("alpha", "gamma", "kappa", "nu")] <- 1.5
  if (models$series[models$model == model] %in% c("poisson", "binomial")) values[["lambda"]] <- 2
  do.call(lps_dist, c(model, as.list(values[free[[model]]])))
}

# The test that anova() would use if it never simulated; NULL if the fits are not nested.
textbook_test <- function(smaller, larger) {
  tryCatch(suppressWarnings(anova(smaller, larger, replicates = 0))[2, ], error = function(e) NULL)
}

pair_row <- function(samples, smaller, larger, textbook) {
  tests <- do.call(rbind, Map(function(x, fit) {
    anova(fit, fit_to(x, larger), replicates = 19)[2, ]
  }, samples, smaller))
  df <- as.numeric(regmatches(textbook, gregexpr("[0-9]+", textbook))[[1]])
  unsimulated <- rowMeans(outer(tests$statistic, df, pchisq, lower.tail = FALSE))
  is_simulated <- startsWith(tests$reference, "simulated")
  percent <- function(p_values) sprintf("%.1f", 100 * mean(p_values <= 0.05 + 1e-9))
  c(
    smaller[[1]]$model$name, paste0(larger, if ("m" %in% free[[larger]]) " (m)"),
    if (mean(is_simulated) > 0.5) "simulated" else sub(",.*", "", textbook),
    percent(tests$p_value),
    if (any(is_simulated)) percent(unsimulated + (tests$statistic == 0)) else ""
  )
}

cat("| Smaller | Larger | Reference | Size | Unsimulated |\n|---|---|---|--:|--:|\n")
examples <- lapply(stats::setNames(nm = models$model), fit_to, x = repair46)
for (model in models$model) {
  larger <- models$model[lengths(free) > length(free[[model]])]
  larger <- larger[grepl(settings[3], paste(model, larger))]
  textbook <- unlist(lapply(examples[larger], function(fit) {
    textbook_test(examples[[model]], fit)$reference
  }))
  if (!length(textbook)) next
  set.seed(1991)
  law <- true_law(model)
  samples <- replicate(max(counts), simulate(law, n), simplify = FALSE)
  fits <- lapply(samples, fit_to, model)
  for (name in names(textbook)) {
    used <- seq_len(counts[1 + "m" %in% free[[name]]])
    set.seed(1992)
    row <- pair_row(samples[used], fits[used], name, textbook[[name]])
    cat("|", paste(row, collapse = " | "), "|\n")
  }
}
