# Attaches survival for one test file, whose formulas then read as a user's do.
local_survival <- function(env = parent.frame()) {
  testthat::skip_if_not_installed("survival")
  withr::local_package("survival", .local_envir = env)
}

# Weibull times that were seen only if they came before `most`.
truncated_rows <- function(n = 600) {
  rows <- withr::with_seed(1, data.frame(time = rweibull(n, 2, 5), most = runif(n, 2, 10)))
  rows[rows$time < rows$most, ]
}

# Two groups, of which 20% and 60% never fail.
cured_rows <- function(n = 400) {
  withr::with_seed(2, {
    arm <- factor(rep_len(c("old", "new"), n), c("old", "new"))
    life <- replace(rweibull(n, 1.5), runif(n) < ifelse(arm == "old", 0.2, 0.6), Inf)
    end <- runif(n, 1, 8)
    data.frame(time = pmin(life, end), status = life <= end, arm)
  })
}
