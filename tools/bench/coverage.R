# How often 95% intervals for a quantile hold the truth, and how wide they are. A missing interval
# is a miss.
#   Rscript tools/bench/coverage.R [usual|few|chosen] [samples in each cell]
source("tools/bench/timing.R")
part <- c(commandArgs(TRUE), "usual")[1]
samples <- as.integer(c(commandArgs(TRUE)[-1], 250)[1])

weibull <- lps_dist("weibull", beta = 1, alpha = 1.5)
power <- lps_dist("powerlindleylog", beta = 0.5, lambda = 0.8, alpha = 1.5)

# Each method takes a sample and gives predictions. The first is the yardstick of width.
of_own_model <- function(kinds) {
  sapply(kinds, function(kind) {
    function(x, d, at) predict(lps_fit(x, d$model), type = "quantile", at = at, interval = kind)
  })
}
of_comparison <- function(rows) {
  function(x, d, at) predict(lps_compare(x)[rows, ], type = "quantile", at = at)
}
cell <- function(d, n, at = c(0.1, 0.99), plan = lps_plan()) {
  list(d = d, n = n, at = at, plan = plan)
}

design <- switch(part,
  usual = {
    laws <- list(
      weibull, lps_dist("lindleylog", beta = 2.5, lambda = 0.7),
      lps_dist("lindleypois", beta = 1, lambda = 2),
      lps_dist("lindleygeom", beta = 0.5, lambda = 0.8), power,
      lps_dist("elep", beta = 1, lambda = 2, gamma = 2)
    )
    cells <- Map(cell, laws, rep(c(25, 100), each = 6))
    list(cells = cells, methods = of_own_model(c("profile", "wald")))
  },
  few = list(
    cells = list(
      cell(weibull, 30, c(0.1, 0.9), lps_plan(4)),
      cell(weibull, 30, c(0.1, 0.9), lps_plan(time = 0.4)),
      cell(lps_dist("lognormal", beta = 1, alpha = 1.2), 8), cell(power, 25)
    ),
    methods = of_own_model(c("profile", "calibrated"))
  ),
  chosen = list(
    cells = lapply(list(
      weibull, lps_dist("lognormal", beta = 1, alpha = 1.2),
      lps_dist("lindleylog", beta = 0.5, lambda = 0.9)
    ), cell, 50, c(0.01, 0.99)),
    methods = list(winner = of_comparison(1), averaged = of_comparison(TRUE))
  ),
  stop("The part must be usual, few or chosen.")
)

# Widths are those of log time, as the median of their ratio to the first method's.
measure <- function(cell) {
  truth <- quantile(cell$d, cell$at)
  found <- replicate(samples, {
    x <- lps_sample(cell$d, cell$n, cell$plan)
    vapply(design$methods, function(method) {
      limits <- tryCatch(suppressWarnings(method(x, cell$d, cell$at)), error = function(e) NULL)
      if (is.null(limits)) return(c(0, 0, NA, NA))
      c((limits$lower <= truth & truth <= limits$upper) %in% TRUE, log(limits$upper / limits$lower))
    }, numeric(4))
  })
  width <- apply(found[3:4, 2, ] / found[3:4, 1, ], 1, median, na.rm = TRUE)
  table <- cbind(rowMeans(found[1:2, , ], dims = 2), width)
  `rownames<-`(table, paste0(cell$d$model$name, ", n = ", cell$n, ", p = ", cell$at))
}

set.seed(1)
table <- do.call(rbind, lapply(design$cells, measure))
report("Coverage, and the second method's width over the first's", table)
report("Over all cells", rbind(mean = colMeans(table[, 1:2]), worst = apply(table[, 1:2], 2, min)))

if (part == "few") {
  models <- c("weibull", "lindleylog", "powerlindleylog", "gengamma")
  report("Seconds for one calibrated interval from 50 values", t(sapply(models, function(model) {
    quantile(replicate(20, {
      fit <- suppressWarnings(lps_fit(simulate(weibull, 50), model))
      seconds(function() predict(fit, type = "quantile", at = 0.1, interval = "calibrated"), 1)
    }), c(0.5, 0.9, 1))
  })))
}
