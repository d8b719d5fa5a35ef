#' Named members of the family
#'
#' The papers' distributions by name. They take numeric parameters only, so they work by name in
#' packages such as fitdistrplus, and otherwise behave as [lpsfamily] does.
#'
#' | Name | Distribution | System |
#' |---|---|---|
#' | `lindley` | Lindley | |
#' | `lindleylog`, `lindleygeom` | Lindley-logarithmic, -geometric | minimum |
#' | `lindleypois`, `lindleybinom` | Lindley-Poisson, -binomial | minimum |
#' | `powerlindleylog` | Power Lindley-logarithmic | minimum |
#' | `elep`, `eleg` | Exponentiated Lindley-Poisson, -geometric | minimum |
#' | `elel`, `eleb` | Exponentiated Lindley-logarithmic, -binomial | minimum |
#' | `rblp` | Ristic-Balakrishnan Lindley-Poisson | maximum |
#'
#' The Log-L distribution with parameter p is `lindleylog` with `lambda = 1 - p`.
#'
#' @inheritParams lpsfamily
#' @param m Number of trials of the binomial series: a whole number, 1 or more.
#' @inherit lpsfamily return
#' @examples
#' dlindley(0:2, beta = 1)
#' plindleylog(100, beta = 0.0089, lambda = 0.9932)
#' qrblp(0.5, beta = 0.09, lambda = 5.4, kappa = 7.8)
#' @name named-members
NULL

named_member <- function(what, name) {
  model <- model_table[[name]]
  distribution_function(what, required(model$free), c(model$series, model$system))
}

#' @rdname named-members
#' @export
dlindley <- named_member("d", "lindley")

#' @rdname named-members
#' @export
plindley <- named_member("p", "lindley")

#' @rdname named-members
#' @export
qlindley <- named_member("q", "lindley")

#' @rdname named-members
#' @export
rlindley <- named_member("r", "lindley")

#' @rdname named-members
#' @export
hlindley <- named_member("h", "lindley")

#' @rdname named-members
#' @export
Hlindley <- named_member("H", "lindley")

#' @rdname named-members
#' @export
dlindleylog <- named_member("d", "lindleylog")

#' @rdname named-members
#' @export
plindleylog <- named_member("p", "lindleylog")

#' @rdname named-members
#' @export
qlindleylog <- named_member("q", "lindleylog")

#' @rdname named-members
#' @export
rlindleylog <- named_member("r", "lindleylog")

#' @rdname named-members
#' @export
hlindleylog <- named_member("h", "lindleylog")

#' @rdname named-members
#' @export
Hlindleylog <- named_member("H", "lindleylog")

#' @rdname named-members
#' @export
dlindleygeom <- named_member("d", "lindleygeom")

#' @rdname named-members
#' @export
plindleygeom <- named_member("p", "lindleygeom")

#' @rdname named-members
#' @export
qlindleygeom <- named_member("q", "lindleygeom")

#' @rdname named-members
#' @export
rlindleygeom <- named_member("r", "lindleygeom")

#' @rdname named-members
#' @export
hlindleygeom <- named_member("h", "lindleygeom")

#' @rdname named-members
#' @export
Hlindleygeom <- named_member("H", "lindleygeom")

#' @rdname named-members
#' @export
dlindleypois <- named_member("d", "lindleypois")

#' @rdname named-members
#' @export
plindleypois <- named_member("p", "lindleypois")

#' @rdname named-members
#' @export
qlindleypois <- named_member("q", "lindleypois")

#' @rdname named-members
#' @export
rlindleypois <- named_member("r", "lindleypois")

#' @rdname named-members
#' @export
hlindleypois <- named_member("h", "lindleypois")

#' @rdname named-members
#' @export
Hlindleypois <- named_member("H", "lindleypois")

#' @rdname named-members
#' @export
dlindleybinom <- named_member("d", "lindleybinom")

#' @rdname named-members
#' @export
plindleybinom <- named_member("p", "lindleybinom")

#' @rdname named-members
#' @export
qlindleybinom <- named_member("q", "lindleybinom")

#' @rdname named-members
#' @export
rlindleybinom <- named_member("r", "lindleybinom")

#' @rdname named-members
#' @export
hlindleybinom <- named_member("h", "lindleybinom")

#' @rdname named-members
#' @export
Hlindleybinom <- named_member("H", "lindleybinom")

#' @rdname named-members
#' @export
dpowerlindleylog <- named_member("d", "powerlindleylog")

#' @rdname named-members
#' @export
ppowerlindleylog <- named_member("p", "powerlindleylog")

#' @rdname named-members
#' @export
qpowerlindleylog <- named_member("q", "powerlindleylog")

#' @rdname named-members
#' @export
rpowerlindleylog <- named_member("r", "powerlindleylog")

#' @rdname named-members
#' @export
hpowerlindleylog <- named_member("h", "powerlindleylog")

#' @rdname named-members
#' @export
Hpowerlindleylog <- named_member("H", "powerlindleylog")

#' @rdname named-members
#' @export
delep <- named_member("d", "elep")

#' @rdname named-members
#' @export
pelep <- named_member("p", "elep")

#' @rdname named-members
#' @export
qelep <- named_member("q", "elep")

#' @rdname named-members
#' @export
relep <- named_member("r", "elep")

#' @rdname named-members
#' @export
helep <- named_member("h", "elep")

#' @rdname named-members
#' @export
Helep <- named_member("H", "elep")

#' @rdname named-members
#' @export
deleg <- named_member("d", "eleg")

#' @rdname named-members
#' @export
peleg <- named_member("p", "eleg")

#' @rdname named-members
#' @export
qeleg <- named_member("q", "eleg")

#' @rdname named-members
#' @export
releg <- named_member("r", "eleg")

#' @rdname named-members
#' @export
heleg <- named_member("h", "eleg")

#' @rdname named-members
#' @export
Heleg <- named_member("H", "eleg")

#' @rdname named-members
#' @export
delel <- named_member("d", "elel")

#' @rdname named-members
#' @export
pelel <- named_member("p", "elel")

#' @rdname named-members
#' @export
qelel <- named_member("q", "elel")

#' @rdname named-members
#' @export
relel <- named_member("r", "elel")

#' @rdname named-members
#' @export
helel <- named_member("h", "elel")

#' @rdname named-members
#' @export
Helel <- named_member("H", "elel")

#' @rdname named-members
#' @export
deleb <- named_member("d", "eleb")

#' @rdname named-members
#' @export
peleb <- named_member("p", "eleb")

#' @rdname named-members
#' @export
qeleb <- named_member("q", "eleb")

#' @rdname named-members
#' @export
releb <- named_member("r", "eleb")

#' @rdname named-members
#' @export
heleb <- named_member("h", "eleb")

#' @rdname named-members
#' @export
Heleb <- named_member("H", "eleb")

#' @rdname named-members
#' @export
drblp <- named_member("d", "rblp")

#' @rdname named-members
#' @export
prblp <- named_member("p", "rblp")

#' @rdname named-members
#' @export
qrblp <- named_member("q", "rblp")

#' @rdname named-members
#' @export
rrblp <- named_member("r", "rblp")

#' @rdname named-members
#' @export
hrblp <- named_member("h", "rblp")

#' @rdname named-members
#' @export
Hrblp <- named_member("H", "rblp")
