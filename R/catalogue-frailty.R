# A model's frailty: a factor of mean 1 on the hazard, whose `variance` is its last parameter. A
# model has the field `frailty` only if it has one.

frailty_names <- c(gamma = "gamma", invgauss = "inverse Gaussian", lindley = "weighted Lindley")

has_frailty <- function(model) !is.null(.subset2(model, "frailty"))

with_frailty <- function(model, frailty) {
  check_string(frailty, "frailty")
  frailty <- check_choice(frailty, c("none", names(frailty_names)), "frailty")
  if (has_frailty(model)) {
    model$free <- model$free[model$free != "variance"]
    model$fixed <- model$fixed[names(model$fixed) != "variance"]
    model$frailty <- NULL
  }
  if (frailty == "none") return(model)
  if ("variance" %in% model_parameters(model)) {
    fail("`frailty` cannot be added to \"", model$name, "\", which has a parameter `variance`.")
  }
  model$free <- c(model$free, "variance")
  model$frailty <- frailty
  model
}
