# Methods for the generics of suggested packages, registered whenever those are loaded.

register_suggested_methods <- function() {
  register_fit_method("car", "Anova", car_anova)
}

register_fit_method <- function(package, generic, method) {
  register <- function(...) registerS3method(generic, "lps_fit", method, asNamespace(package))
  setHook(packageEvent(package, "onLoad"), register)
  if (isNamespaceLoaded(package)) register()
}
