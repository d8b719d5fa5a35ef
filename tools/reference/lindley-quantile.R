# Fits the constants of Lindley::quantile_start() in src/family/lindley.h, and bounds the error that
# is left after Lindley::refined().
#   Rscript tools/reference/lindley-quantile.R
grid <- expand.grid(
  w = c(1 - 1e-9, 0.999, 0.99, 0.97, 0.94, 0.9, 0.85, 8:1 / 10, 0.05, 0.02, 0.005),
  t = exp(seq(log(1e-3), log(1e5), length.out = 150))
)
w <- grid$w
share <- 1 - w
hazard <- grid$t - log1p(w * grid$t)
z <- w * hazard

start <- function(k) {
  over <- (k[1] + k[2] * z) / (1 + k[3] * z + k[4] * z^2)
  a <- w + w * share * over
  half_b <- share - z * (1 + over) / 2
  root <- sqrt(abs(half_b^2 + 2 * a * hazard))
  ifelse(half_b > 0, 2 * hazard / (root + half_b), (root - half_b) / a)
}

# The sizes of the first terms that the step leaves out: u n^4, u^2 n^3, ..., u^5.
dropped <- c(1 / 6, 77 / 60, 119 / 36, 7 / 2, 21 / 16)

# AVX-512's rough quotient and root add up to 1.5e-4 to the start's error.
left_over <- function(k) {
  miss <- abs(start(k) - grid$t) + 1.5e-4 * grid$t
  n <- w * miss / (1 + w * grid$t)
  u <- n * w / (share + w * grid$t)
  max((outer(u, 1:5, `^`) * outer(n, 4:0, `^`)) %*% dropped * miss / grid$t)
}

k <- c(0.31, 0.1, 0.6, 0.03)
for (round in 1:5) k <- stats::optim(k, function(k) log(left_over(k)))$par
k <- signif(k, 4)
cat("constants", k, "\nstart", max(abs(start(k) / grid$t - 1)), "\nleft over", left_over(k), "\n")
