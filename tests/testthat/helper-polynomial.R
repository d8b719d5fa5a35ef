# The law whose density goes as sum(a[k] x^(k - 1)) x^(nu - 1) exp(-beta x), as gamma laws.
gamma_weights <- function(a, beta, nu = 1) {
  shape <- nu + seq_along(a) - 1
  logs <- log(a) + lgamma(shape) - shape * log(beta)
  list(shape = shape, log = logs - sum_of_logs(logs))
}

sum_of_logs <- function(logs) max(logs) + log(sum(exp(logs - max(logs))))

# The log of the density, or of a tail: `f` is dgamma or pgamma, and `...` must ask for logarithms.
gamma_mixture <- function(f, x, a, beta, nu = 1, ...) {
  weights <- gamma_weights(a, beta, nu)
  vapply(x, function(one) sum_of_logs(weights$log + f(one, weights$shape, beta, ...)), 0)
}

polynomial_formula <- function(a) {
  stats::reformulate(paste0(format(a, digits = 17), " * x^", seq_along(a) - 1)[a > 0])
}
