# Whether a larger fit's covariates can do all that a smaller fit's do. Each row's law is written as
# its working parameters, and an effect that only moves some of those is counted as that move. The
# question is then one of linear algebra. A `move` is a list of changes by row, named by parameter.

# `null` is the smaller model on the larger one's stages.
effects_nest <- function(null, smaller, larger) {
  if (is.null(smaller$data$design) && !length(larger$held)) return(TRUE)
  laws <- row_laws(smaller, smaller$data$covariates, generic_working(smaller))
  clock_power <- if (inherits(null, "lps_model")) exp(slot_values(laws, "alpha"))
  if (inherits(null, "lps_model") && !uses_delta(null)) laws$own$delta <- NULL
  move_of <- function(fit, slot, by = 1) {
    if (slot == "main") slot <- choice_of(fit$model, "effect")
    move <- if (inherits(null, "lps_model")) equal_move(null, larger, fit$model, slot, clock_power)
    if (is.null(move)) stats::setNames(list(by), slot) else lapply(move, `*`, by)
  }
  wanted <- Map(move_of, list(smaller), names(laws$own), own_changes(laws, smaller, larger))
  offered <- lapply(stats::setNames(nm = larger$model$free), move_of, fit = larger)
  shared <- larger$data$design$shared
  if (!is.null(shared)) {
    # With a shared scale, a row's log beta is a constant times its alpha.
    crossing <- if (shared == "mu") laws$working[["kappa"]] else 0
    wanted <- c(wanted, list(list(beta = laws$working[["beta"]] - crossing)))
    offered$beta <- scale_move(null, clock_power)
  }
  slots <- column_slots(larger)
  held <- c(larger$held, numeric())[names(larger$data$design$scale)]
  effects <- lapply(seq_along(slots), function(j) {
    move_of(larger, slots[j], larger$data$covariates[, j] * if (is.na(held[j])) 1 else -held[[j]])
  })
  wanted <- c(wanted, effects[!is.na(held)])
  can_make(c(offered, effects[is.na(held)]), wanted, c(wanted, effects), length(larger$data$time))
}

# Whether some mix of the `offered` moves is the sum of the `wanted` ones. Only the parameters that
# the `varying` ones move can differ between rows.
can_make <- function(offered, wanted, varying, rows) {
  moved <- unique(unlist(lapply(varying, names)))
  stacked <- function(moves) {
    cbind(0, vapply(moves, function(move) {
      move[setdiff(moved, names(move))] <- 0
      unlist(lapply(move[moved], rep_len, rows), use.names = FALSE)
    }, numeric(rows * length(moved))))
  }
  max(abs(qr.resid(qr(stacked(offered), tol = 1e-11), rowSums(stacked(wanted))))) < 1e-7
}

# Values with nothing special about them, unlike estimates, which may lie on a boundary.
generic_working <- function(fit) {
  working <- search_settings(fit$model, fit$data$design, fit$held)$held
  design <- fit$data$design
  estimated <- names(fit$coefficients)
  working[estimated] <- 0.4 + 0.1 * sin(seq_along(estimated))
  effects <- intersect(names(design$scale), estimated)
  working[effects] <- working[effects] / design$scale[effects]
  # Covariates that lie far from zero must not carry a parameter out of range.
  shifts <- working[names(design$scale)] * design$centre
  for (name in intersect(column_slots(fit), fit$model$free)) {
    working[[name]] <- working[[name]] - sum(shifts[column_slots(fit) == name])
  }
  working
}

# What the smaller fit's covariates add to each parameter, on the larger fit's scale. Where the two
# links differ, any curved function stands for the way between them.
own_changes <- function(laws, smaller, larger) {
  link <- function(model, name) {
    if (name == "cure") return(model[["cure_link"]])
    if (inherits(model, "lps_custom")) c(model$lower[name], model$upper[name])
  }
  is_max <- function(fit) identical(fit$model[["system"]], "max")
  Map(function(values, name) {
    if (name %in% names(laws$working)) values <- values - laws$working[[name]]
    if (name == "lambda" && is_max(smaller) != is_max(larger)) values <- -values
    if (identical(link(smaller$model, name), link(larger$model, name))) values else expm1(values)
  }, laws$own, names(laws$own))
}

# Where the law is that of the `null`, the move of other parameters that equals one unit in a `slot`
# of `model`; NULL if there is none.
equal_move <- function(null, larger, model, slot, clock_power) {
  if (slot == "time" && (baseline_scales(null) || baseline_scales(larger$model))) {
    return(time_move(null, clock_power))
  }
  if (slot == beta_is_ratio(null) || becomes_hazard(null, model, slot)) return(list(beta = 1))
  is_odds <- null$series == "geometric" && !"kappa" %in% later_shapes(null)
  if (slot == "odds" && is_odds && has_signed_lambda(larger)) {
    list(lambda = if (larger$model$system == "max") -1 else 1)
  }
}

# As a non-mixture cure vanishes, the hazard becomes -log(cure) times a small cdf, or its odds.
becomes_hazard <- function(null, model, slot) {
  identical(model[["cure"]], "nonmixture") && !has_cure(null) &&
    (slot == "odds" || (slot == "cure" && !is.null(model[["cure_link"]])))
}

time_move <- function(null, clock_power) {
  clock <- choice_of(null, "clock")
  if (!clock %in% family_names$with_rate) {
    return(scale_move(null, if (clock == "inverse") clock_power else -clock_power))
  }
  c(scale_move(null, -1), if (!isTRUE(null$fixed["alpha"] == 0)) list(alpha = -1))
}

# The clock's time is multiplied by exp(by).
scale_move <- function(null, by) {
  c(list(beta = by), if (uses_delta(null)) list(delta = by * delta_power(null)))
}

uses_delta <- function(model) {
  choice_of(model, "baseline") %in% family_names$with_delta && !isTRUE(model$fixed["delta"] == 0)
}
