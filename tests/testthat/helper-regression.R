# Right-censored rows with a group, a slope far from 0, and a cured share.
regression_rows <- function(n = 150) {
  withr::with_seed(5, {
    rows <- data.frame(group = rep_len(0:1, n), slope = 6 + rnorm(n))
    life <- rweibull(n, 1.4, exp(0.4 * rows$group + 0.3 * rows$slope))
    life[runif(n) < 0.25] <- Inf
    end <- runif(n, 10, 60)
    cbind(rows, time = pmin(life, end), status = life < end)
  })
}

# The definitions of stages 5 and 6 on the plain scale, over any `member`. `b` are the
# coefficients as coef() shows them.
stated_law <- function(b, x, rows, effect, cure, member = list()) {
  linear <- function(name) {
    if (name %in% names(b)) b[[name]] * rows[[sub(".*\\((.*)\\)", "\\1", name)]] else 0
  }
  u <- linear("group") + linear("slope")
  for (name in intersect(names(b), c("beta", "alpha", "delta", "gamma", "kappa"))) {
    member[[name]] <- b[[name]] * exp(linear(paste0(name, "(group)")))
  }
  if ("lambda" %in% names(b)) member$lambda <- b[["lambda"]] + linear("lambda(group)")
  if (effect == "beta") member$beta <- member$beta * exp(u)
  pace <- if (effect == "time") exp(-u) else 1
  log_s <- family_at(member, "p", x * pace, lower.tail = FALSE, log.p = TRUE)
  s <- exp(log_s)
  f <- family_at(member, "d", x * pace) * pace
  if (effect == "hazard") s <- exp(log_s * exp(u))
  if (effect == "hazard") f <- family_at(member, "h", x) * exp(u) * s
  if (effect == "odds") f <- f * exp(u) / (s + exp(u) * (1 - s))^2
  if (effect == "odds") s <- s / (s + exp(u) * (1 - s))
  if (cure == "none") return(list(f = f, s = s))
  share <- plogis(qlogis(b[["cure"]]) + linear("cure(group)"))
  if (cure == "mixture") return(list(f = (1 - share) * f, s = share + (1 - share) * s))
  list(f = -log(share) * f * share^(1 - s), s = share^(1 - s))
}

row_logliks <- function(fit, working = fit$working) {
  drop(logliks_by_row(fit, rbind(working)))
}

# The rows with their covariates less the means among the failures.
about_centre <- function(rows) {
  for (name in c("group", "slope")) rows[[name]] <- rows[[name]] - mean(rows[[name]][rows$status])
  rows
}
