# The terms of rows that belong together; see Clusters and Terms::spells in src/estimate/terms.h.
# Added up plainly, they are still the likelihood of independent rows. Data for a frailty have
# `frailty`: "shared" by the rows of a cluster, or "individual" to each unit.

grouped_terms <- function(lifetimes) {
  terms <- (if (is.null(lifetimes$frailty)) any_likelihood_terms else frailty_terms)(lifetimes)
  if (!isTRUE(lifetimes$design[["changing"]])) return(terms)
  spells <- unit_spells(lifetimes)
  # The core counts from 0, and an entry ends the spell before the row's own.
  terms$groups <- lapply(terms$groups, function(group) {
    c(group, list(spell = spells$ends[group$rows] - 1L - !is.null(group$given)))
  })
  terms$spells <- c(
    term_group("survival", spells$length,
      covariates = lifetimes$covariates[spells$row, , drop = FALSE]
    ),
    list(spell = ifelse(spells$first, -1L, seq_along(spells$row) - 2L))
  )
  terms
}

# The sets of rows that share a frailty:
#   of       each row's set
#   copies   how many such sets each stands for
#   weights  how often each row counts within its set
#   events   in each set
frailty_sets <- function(lifetimes) {
  of <- numbered(cluster_of_rows(lifetimes))
  weights <- if (is.null(lifetimes$weights)) rep(1, length(of)) else lifetimes$weights
  copies <- rep(1, max(of))
  if (lifetimes$frailty == "individual") {
    copies[of] <- weights
    weights[] <- 1
  }
  failed <- weights * (censoring_of(lifetimes) == "exact")
  list(of = of, copies = copies, weights = weights, events = sums_by(failed, of, max(of)))
}

sums_by <- function(values, sets, count) c(cpp_sums_by(cbind(as.double(values)), sets, count))

# Whether each row takes up where another of its cluster stopped.
follows_in_cluster <- function(lifetimes) {
  point <- function(times) complex(real = lifetimes$cluster, imaginary = times)
  entry <- entry_times(lifetimes)
  entry > 0 & point(entry) %in% point(lifetimes$time)
}

# Whether each row's entry is one of delayed entry, on which the frailty is conditional. Without
# `id`, entries are taken to continue other rows only if all of them do, as in recurrent events.
enters_late <- function(lifetimes) {
  late <- entry_times(lifetimes) > 0
  if (!any(late)) return(late)
  if (!is.null(lifetimes[["id"]])) return(late & is.na(previous_rows(lifetimes)))
  late & (is.null(lifetimes$cluster) || !identical(follows_in_cluster(lifetimes), late))
}

frailty_terms <- function(lifetimes) {
  sets <- frailty_sets(lifetimes)
  count <- length(sets$copies)
  group <- function(kind, times, rows, cluster = NULL, given = NULL) {
    if (!length(rows)) return(NULL)
    weight <- if (is.null(lifetimes$weights)) 1 else lifetimes$weights[rows]
    covariates <- lifetimes$covariates[rows, , drop = FALSE]
    c(
      term_group(kind, times[rows], weight, covariates = covariates, given = given, rows = rows),
      list(cluster = if (length(cluster)) cluster[rows] - 1L)
    )
  }
  late <- enters_late(lifetimes)
  entered <- unique(sets$of[late])
  of_entry <- replace(sets$of, late, count + match(sets$of[late], entered))
  terms <- new_terms(list(
    group("hazard", lifetimes$time, which(censoring_of(lifetimes) == "exact")),
    group("survival", lifetimes$time, which(lifetimes$time > 0), sets$of),
    group("survival", lifetimes$entry, which(lifetimes$entry > 0), of_entry, given = TRUE)
  ))
  terms$clusters <- list(
    events = as.integer(c(sets$events, 0 * entered)), weight = c(sets$copies, -sets$copies[entered])
  )
  terms
}
