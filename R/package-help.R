#' lindleyps: Lindley power series lifetime distributions
#'
#' Distribution functions, measures, fits and simulation studies for one family of lifetime laws. It
#' holds the LPS, GLPS, Log-L, ELEPS and RB-LP distributions, and the standard ones: Weibull, gamma,
#' lognormal, log-logistic, Gompertz and generalized gamma. It also holds Akash's law and the other
#' [polynomial-baselines]. Start with `vignette("lindleyps")`.
#'
#' @section Functions, by task:
#' | Task | Functions |
#' |---|---|
#' | Compute d, p, q, r, h and H | [lpsfamily], [glps], [eleps], [named-members] |
#' | Make a distribution | [lps_dist()], [lps_cure()], [lps_order()], [lps_transform()] |
#' | Describe it | [lps_pdf()], [lps_describe()], [lps_moment()], [lps_entropy()], [lps_gini()] |
#' | Judge reliability | [lps_hazard_shape()], [lps_mrl()], [lps_rmst()], [lps_stress_strength()] |
#' | Choose a model | [lps_models()], [lps_model()], [lps_custom()], [lps_compare()], [lps_ttt()] |
#' | Fit it, with covariates or a cure | [lps_fit()], [summary()][lps_fit-methods] |
#' | Describe the data | [lps_censoring], [lps_regression], [lps_records] |
#' | Group rows by cluster, cause or unit | [frailty], [lps_causes], [lps_units] |
#' | Check the fit | [lps_gof()], [plot()][plot.lps_fit], [residuals()][residuals.lps_fit] |
#' | Test terms and sub-models | [anova()][anova.lps_fit], [drop1()][drop1.lps_fit] |
#' | Predict | [predict()][predict.lps_fit], [lps_standardize()] |
#' | Get intervals | [confint()][confint.lps_fit], [lps_interval()], [lps_profile()], [lps_boot()] |
#' | Be Bayesian | [lps_bayes()], [lps_prior()] |
#' | Plan a life test | [lps_plan()], [lps_sample()], [lps_progressive()] |
#' | Study an estimator | [lps_study()], [lps_loglik()], [lps_information()] |
#' | Use other packages | [lps_flexsurv()], [tidy()][lps_fit-tidiers] |
#' | Set the hardware | [lps_threads()], [lps_simd()] |
#'
#' `data(package = "lindleyps")` lists the papers' data sets.
#'
#' @section The family:
#' A clock turns the time x into t = beta H(x), a baseline gives t its law, and the later stages are
#' optional. F is the distribution function and S = 1 - F.
#'
#' | Stage | Choice | Definition | Off when |
#' |---|---|---|---|
#' | Clock | `"power"` | H = x^alpha | `alpha = 1` |
#' | | `"gompertz"` | H = (exp(alpha x) - 1) / alpha | `alpha = 0` |
#' | | `"inverse"` | H = x^-alpha, and the baseline's F and S change places | |
#' | Baseline | `"lindley"` | S = (1 + w t) exp(-t), w = delta / (beta + delta) | |
#' | | A polynomial P | The density is proportional to P(H) H^(nu - 1) exp(-t) | |
#' | | `"lognormal"` | F = Phi(log t) | |
#' | | `"loglogistic"` | F = t / (1 + t) | |
#' | Exponentiation | | F becomes F^gamma | `gamma = 1` |
#' | Series | `"min"` | S becomes C(lambda S) / C(lambda) | `lambda = 0` |
#' | | `"max"` | F becomes C(lambda F) / C(lambda) | `lambda = 0` |
#' | Generator | `"rb"` | F becomes Q(kappa, -log F) | `kappa = 1` |
#' | | `"zb"` | F becomes P(kappa, -log S) | `kappa = 1` |
#' | Covariates | | See [lps_regression] | |
#' | Cure | `"mixture"` | S becomes cure + (1 - cure) S | `cure = 0` |
#' | | `"nonmixture"` | S becomes cure^F | |
#'
#' `alpha = delta = 1` is Lindley's law, and `delta = 0` Weibull's. P and Q are the regularized
#' incomplete gamma functions. The series stage is the first or last of N failures, where N has the
#' power series law of C:
#'
#' | `series` | C(z) | `lambda` |
#' |---|---|---|
#' | `"poisson"` | exp(z) - 1 | any |
#' | `"geometric"` | z / (1 - z) | below 1 |
#' | `"logarithmic"` | -log(1 - z) | below 1 |
#' | `"binomial"` | (1 + z)^m - 1, for a whole m | above -1 |
#' | `"negbinomial"` | (1 - z)^(-m) - 1, for m > 0 | below 1 |
#' | `"pascal"` | (z / (1 - z))^m, for a whole m | below 1 |
#'
#' For the first five, a negative `lambda` swaps the first failure and the last. In the Pascal
#' series, N is at least m. So at `lambda = 0` it gives the first or last of exactly m failures.
#'
#' @section The papers' letters:
#' The papers use the same letters for different things, so the package has no `theta`.
#'
#' | Here | LPS | GLPS | Log-L | ELEPS | RB-LP |
#' |---|---|---|---|---|---|
#' | `beta` | beta | beta | theta | beta | theta |
#' | `lambda` | lambda | theta | 1 - p | theta | lambda (maximum system) |
#' | `alpha`, `delta` | | alpha, delta | | | |
#' | `gamma` | | | | gamma | |
#' | `kappa` | | | | | delta |
#' | `vignette()` | `"lps"` | `"glps"` | `"logl"` | `"eleps"` | `"rblp"` |
#'
#' @useDynLib lindleyps, .registration = TRUE
#' @importFrom Rcpp evalCpp
"_PACKAGE"
