choice_columns <- c("series", "system", "generator", "baseline", "clock")
member_columns <- c(choice_columns, "beta", "lambda", "m", "alpha", "delta", "gamma", "kappa")

# One column of errors per function and mode. exp() magnifies rounding by the size of its argument,
# so an error is relative to that; a quantile's is relative to its condition number.
reference_errors <- function(rows, member) {
  at <- function(prefix, ...) family_at(member, prefix, rows$x, ...)
  smaller <- pmin(rows$log_cdf, rows$log_surv)
  depth <- pmax(1, -smaller)
  # Far out, logarithms and the hazard must keep their digits all the same.
  excuse <- ifelse(depth > 1e4, 1, pmin(depth, 745))
  on_log <- function(got, want) error_against(got, want, pmax(excuse, abs(want)))
  on_plain <- function(got, want) {
    error_against(got, exp(want), pmax(exp(want), 1e-300) * pmax(excuse, pmin(abs(want), 745)))
  }
  on_tail <- function(got, want) {
    error_against(got, want, pmax(abs(want), 1e-300) * ifelse(want > -1, excuse, 1))
  }
  on_quantile <- function(p, usable, ...) {
    lower <- rows$log_cdf < rows$log_surv
    got <- ifelse(
      lower, family_at(member, "q", p, ...), family_at(member, "q", p, lower.tail = FALSE, ...)
    )
    log_rate <- ifelse(lower, rows$log_pdf - rows$log_cdf, rows$log_hazard)
    condition <- pmax(1, exp(log(depth) - log_rate - log(rows$x)))
    ifelse(usable, error_against(got, rows$x) / condition, 0)
  }
  cbind(
    d = on_plain(at("d"), rows$log_pdf),
    d_log = on_log(at("d", log = TRUE), rows$log_pdf),
    p = on_plain(at("p"), rows$log_cdf),
    p_log = on_tail(at("p", log.p = TRUE), rows$log_cdf),
    p_upper = on_plain(at("p", lower.tail = FALSE), rows$log_surv),
    p_upper_log = on_tail(at("p", lower.tail = FALSE, log.p = TRUE), rows$log_surv),
    q = on_quantile(exp(smaller), smaller > -690),
    q_log = on_quantile(smaller, smaller > -Inf, log.p = TRUE),
    h = on_plain(at("h"), rows$log_hazard),
    h_log = on_log(at("h", log = TRUE), rows$log_hazard),
    H = on_tail(-at("H"), rows$log_surv)
  )
}

# Each group of rows is one call, repeated so as to fill whole vectors and leave a remainder.
all_reference_errors <- function(reference, group_columns) {
  groups <- split(seq_len(nrow(reference)), do.call(paste, reference[group_columns]))
  errors <- lapply(unname(groups), function(index) {
    index <- rep(index, 5)
    rows <- reference[index, ]
    member <- as.list(rows[member_columns])
    member[group_columns] <- lapply(member[group_columns], `[`, 1)
    found <- reference_errors(rows, member)
    stats::setNames(c(found), paste(colnames(found)[col(found)], "of row", index))
  })
  unlist(errors)
}
