# Every estimator but "mom" maximises `constant` plus a weighted sum of terms, in groups of a kind:
#   density, zero  log of the density; "zero" is for times of 0
#   survival, cdf  log S(x), log F(x)
#   hazard         log of the hazard
#   excess         log of the density plus `other` / x times S(x)
#   interval       log of the probability from x to exp(other)
#   square         minus the squared distance from F(x) to `other`
# A group that is `given` is subtracted: it is what the rows of the group before are conditional on.

method_labels <- c(
  mle = "maximum likelihood", mps = "maximum product of spacings", ls = "least squares",
  wls = "weighted least squares", cvm = "minimum Cramer-von Mises distance",
  ad = "minimum Anderson-Darling distance", mom = "the method of moments"
)

check_method <- function(method) {
  if (check_string(method, "method") %in% c("BFGS", "L-BFGS-B", "Nelder-Mead", "CG", "SANN")) {
    fail("`method` is the estimator, such as \"mle\". The methods of optim() go in `optimizer`.")
  }
  check_choice(method, names(method_labels), "method")
}

# Those whose Hessian gives standard errors.
likelihood_methods <- c("mle", "mps")

# `weight` is one number or one per row. The core takes the logarithms of `x`, unless `log_x` stands
# in for them: a time of 0 is put so far below `floor` that every density is at its limit there.
# `rows` are those of the data that the terms came from.
term_group <- function(kind, x, weight = 1, other = NULL, covariates = NULL, floor = NULL,
                       given = NULL, rows = NULL) {
  if (!length(x)) return(NULL)
  list(
    kind = kind, x = x, log_x = if (!is.null(floor)) rep(log(floor) - 300, length(x)),
    weight = weight, other = other, covariates = covariates, given = given, rows = rows
  )
}

weighted_sum <- function(values, weight) {
  if (length(weight) == 1) weight * sum(values) else sum(weight * values)
}

new_terms <- function(groups, constant = 0) {
  list(groups = groups[lengths(groups) > 0], constant = constant)
}

smallest_positive <- function(...) {
  values <- c(...)
  min(values[values > 0], 1)
}

likelihood_terms <- function(lifetimes) {
  is_grouped <- !is.null(lifetimes[["frailty"]]) || !is.null(lifetimes$design[["changing"]])
  if (is_grouped) return(grouped_terms(lifetimes))
  plain <- cpp_plain_terms(lifetimes, 0L)
  if (is.null(plain)) any_likelihood_terms(lifetimes) else plain
}

any_likelihood_terms <- function(lifetimes) {
  time <- lifetimes$time
  weights <- lifetimes$weights
  upper <- if (is.null(lifetimes$upper)) time else lifetimes$upper
  # A unit that is seen only if it fails by `rtrunc` cannot outlive that.
  if (!is.null(lifetimes$rtrunc)) upper <- pmin(upper, lifetimes$rtrunc)
  groups <- list()
  add <- function(kind, rows, x = time, other = NULL, ...) {
    for (part in by_condition(lifetimes, rows)) {
      group <- function(kind, x, other, ...) {
        term_group(kind, x[part], if (is.null(weights)) 1 else weights[part], other[part],
          covariates = lifetimes$covariates[part, , drop = FALSE], rows = part, ...
        )
      }
      condition <- condition_of(lifetimes, part[1], group)
      groups <<- c(groups, list(group(kind, x, other, ...), condition))
    }
  }
  exact <- which(upper == time & time > 0)
  if (is.null(lifetimes$bhazard)) {
    add("density", exact)
  } else {
    add("excess", exact, other = lifetimes$bhazard * time)
  }
  add("survival", which(upper == Inf & time > 0))
  open <- which(upper > time & upper < Inf)
  # A difference of probabilities has no digits left over a very short interval.
  is_short <- upper[open] - time[open] < 1e-7 * time[open]
  short <- open[is_short]
  add("cdf", open[time[open] == 0], upper)
  add("interval", open[time[open] > 0 & !is_short], other = log(upper))
  add("density", short, (time + upper) / 2)
  add("zero", which(upper == 0), floor = smallest_positive(time, upper))
  log_widths <- replace(numeric(length(time)), short, log(upper[short] - time[short]))
  terms <- new_terms(groups, weighted_sum(log_widths, if (is.null(weights)) 1 else weights))
  c(terms, list(log_widths = log_widths))
}

# The rows, in sets that are truncated on the same sides.
by_condition <- function(lifetimes, rows) {
  if (!length(rows)) return(list())
  sets <- list(rows)
  for (truncated in list(lifetimes$entry > 0, lifetimes$rtrunc < Inf)) {
    if (!length(truncated)) next
    sets <- c(lapply(sets, function(set) set[!truncated[set]]), lapply(sets, function(set) {
      set[truncated[set]]
    }))
  }
  sets[lengths(sets) > 0]
}

# The group that rows like `row` are conditional on, or NULL.
condition_of <- function(lifetimes, row, group) {
  late <- isTRUE(lifetimes$entry[row] > 0)
  if (!isTRUE(lifetimes$rtrunc[row] < Inf)) {
    return(if (late) group("survival", lifetimes$entry, NULL, given = TRUE))
  }
  if (!late) return(group("cdf", lifetimes$rtrunc, NULL, given = TRUE))
  group("interval", lifetimes$entry, log(lifetimes$rtrunc), given = TRUE)
}

# The spacings are the intervals between distinct times; each repeat of a time adds its density.
spacing_terms <- function(x) {
  tied <- x[x == c(0, x[-length(x)])]
  ends <- unique(x[x > 0])
  likelihood_terms(new_lifetimes(c(0, ends, tied), c(ends, Inf, tied)))
}

estimator_terms <- function(lifetimes, method) {
  if (method == "mle") return(likelihood_terms(lifetimes))
  x <- sort(lifetimes$time[expanded_rows(lifetimes, paste0("`method = \"", method, "\"`"))])
  n <- length(x)
  i <- as.double(seq_len(n))
  squares <- function(position, weight = 1) {
    new_terms(list(
      term_group("square", x[x > 0], rep_len(weight, n)[x > 0], position[x > 0])
    ), -sum((weight * position^2)[x == 0]))
  }
  switch(method,
    mps = spacing_terms(x),
    ls = squares(i / (n + 1)),
    # Divided by n, which puts the weights on the other objectives' scale.
    wls = squares(i / (n + 1), (n + 1)^2 * (n + 2) / (i * (n - i + 1)) / n),
    cvm = squares((i - 0.5) / n),
    ad = new_terms(list(
      term_group("cdf", x, (2 * i - 1) / n), term_group("survival", x, (2 * (n - i) + 1) / n)
    ), n)
  )
}
