# The parameters by which a standard law is usually known; NULL for any other member.
customary_parameters <- function(member) {
  stages <- choices_of(member)
  if (any(member$eta != 0, member$m != 1, member$gamma != 1, member[["nu"]] != 1)) return(NULL)
  side <- if (stages$clock == "inverse") -1 else 1
  log_scale <- -side * member$log_beta / member$alpha
  is_exponential <- stages$baseline == "lindley" && member$delta == 0
  if (member$kappa != 1) {
    on_own_tail <- (stages$generator == "zb") == (side == 1)
    is_gamma <- all(is_exponential, stages$clock != "gompertz", on_own_tail)
    return(if (is_gamma) gamma_parameters(member, side, log_scale))
  }
  if (stages$clock == "gompertz") {
    return(if (is_exponential) c(shape = member$alpha, rate = member$beta))
  }
  if (stages$baseline == "lognormal") return(c(meanlog = log_scale, sdlog = 1 / member$alpha))
  if (all(is_exponential, member$alpha == 1, side == 1)) return(c(rate = member$beta))
  if (is_exponential || stages$baseline == "loglogistic") {
    c(shape = member$alpha, scale = exp(log_scale))
  }
}

# Prentice's, unless it is the plain gamma law.
gamma_parameters <- function(member, side, log_scale) {
  if (member$alpha == 1 && side == 1) return(c(shape = member$kappa, rate = member$beta))
  q <- 1 / sqrt(member$kappa)
  mu <- log_scale + side * log(member$kappa) / member$alpha
  c(mu = mu, sigma = q / member$alpha, Q = side * q)
}

describe_customary <- function(member) {
  values <- customary_parameters(member)
  if (length(values)) paste("Customary parameters:", in_words(values))
}
