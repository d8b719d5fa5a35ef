# Whether a larger fit's covariates can do all that a smaller fit's do. Each row's law is written as
# its working parameters, and an effect that only moves some of those is counted as that move. The
# question is then one of linear algebra. A `move` is a list of changes by row, named by parameter.

# `null` is the smaller model on the larger one's stages.
effects_nest <- function(null, smaller, larger) {
  if (is.null(smaller$data$design) && !length(larger$held)) return(TRUE)
  laws <- null_laws(null, smaller)
  clock_power <- if (inherits(null, "lps_model")) {
    exp(laws$working[["alpha"]] + if (length(laws$own$alpha)) laws$own$alpha else 0)
  }
  move_of <- function(fit, slot, by = 1) {
    if (slot == "main") slot <- choice_of(fit$model, "effect")
    move <- if (inherits(null, "lps_model")) equal_move(null, larger, fit$model, slot, clock_power)
    move <- if (is.null(move)) stats::setNames(list(by), slot) else lapply(move, `*`, by)
    if (slot == "time" && remembers_exposure(null, fit)) {
      move$`(change in exposure)` <- by - by[match(fit$data$id, fit$data$id)]
    }
    move
  }
  wanted <- Map(move_of, list(smaller), names(laws$own), on_links_of(laws$own, smaller, larger))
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

# Only at a constant hazard does it not matter how fast a unit aged before.
remembers_exposure <- function(null, fit) {
  is_constant <- beta_is_ratio(null) == "hazard" && !has_cure(null) &&
    isTRUE(null$fixed["alpha"] == if (choice_of(null, "clock") == "power") 1 else 0)
  is_cumulative(fit$model, fit$data$design) && !is_constant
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

# The laws of the smaller fit's rows, in the null's parameters. `own` has what the covariates add.
null_laws <- function(null, smaller) {
  laws <- row_laws(smaller, smaller$data$covariates, generic_working(smaller))
  for (name in intersect(names(laws$own), names(laws$working))) {
    laws$own[[name]] <- laws$own[[name]] - laws$working[[name]]
  }
  if (!inherits(null, "lps_model")) return(laws)
  for (old in names(null[["renamed"]])) {
    laws$working[[null$renamed[[old]]]] <- laws$working[[old]]
    names(laws$own)[names(laws$own) == old] <- null$renamed[[old]]
  }
  if (!uses_delta(smaller$model)) laws$own$delta <- NULL
  if (length(null[["delta_slope"]]) && length(laws$own$beta) && is.null(laws$own$delta)) {
    slope <- null$delta_slope
    laws$own$delta <- if (is.na(slope)) curved(laws$own$beta) else slope * laws$own$beta
  }
  laws
}

# Stands for any relation that is not linear, which only a saturated formula can follow.
curved <- function(values) expm1(values)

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

# The smaller fit's `changes`, on the scales on which the larger fit's covariates act.
on_links_of <- function(changes, smaller, larger) {
  link <- function(model, name) {
    if (name == "cure") return(is_loglog(model))
    if (inherits(model, "lps_custom")) c(model$lower[name], model$upper[name])
  }
  is_max <- function(fit) identical(fit$model[["system"]], "max")
  Map(function(change, name) {
    if (name == "lambda" && is_max(smaller) != is_max(larger)) change <- -change
    if (identical(link(smaller$model, name), link(larger$model, name))) change else curved(change)
  }, changes, names(changes))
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
    (slot == "odds" || (slot == "cure" && is_loglog(model)))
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
  !"delta" %in% absent_parameters(model) && !isTRUE(model$fixed["delta"] == 0)
}
