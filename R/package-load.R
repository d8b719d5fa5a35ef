# What happens when the package loads.

.onLoad <- function(libname, pkgname) {
  list2env(cpp_family_names(), family_names)
  note_any_fork()
  register_suggested_methods()
}
