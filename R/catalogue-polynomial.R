# Reads a formula as a polynomial, symbol by symbol; nothing in it is evaluated. A polynomial is a
# matrix with a row for each monomial: the powers of x, beta and delta, and the coefficient.

polynomial_symbols <- c("x", "beta", "delta")

# The largest size of each power.
largest_powers <- c(x = 10, beta = 20, delta = 20)

most_symbols <- 400

# A factor without x only changes the law's constant, so the lowest power of beta and of delta is
# taken out. P is then not 0 at delta = 0.
read_polynomial <- function(term) {
  if (length(all.names(term)) > most_symbols) fail("`baseline` is too long a formula.")
  table <- expand_term(term)
  if (!nrow(table)) refuse_term(term, "is 0")
  for (i in which(table[, "coefficient"] < 0)) {
    fail(
      "`baseline` has a negative coefficient, in the term `", monomial_text(table[i, ]),
      "` of its expansion. The law must be a mixture of gamma laws."
    )
  }
  if ("delta" %in% all.names(term) && all(table[, "delta"] == table[1, "delta"])) {
    refuse_term(term, "gives the same law at every `delta`")
  }
  for (name in c("beta", "delta")) table[, name] <- table[, name] - min(table[, name])
  table
}

refuse_term <- function(term, ...) {
  text <- deparse1(term)
  if (nchar(text) > 60) text <- paste(substr(text, 1, 56), "...")
  fail(
    "`baseline` must be a polynomial in x, beta and delta, but the term `", text, "` ", ..., "."
  )
}

expand_term <- function(term) {
  if (is.numeric(term) && length(term) == 1) return(collected(monomial(term), term))
  if (is.name(term) && as.character(term) %in% polynomial_symbols) {
    return(monomial(1, polynomial_symbols == as.character(term)))
  }
  operation <- if (is.call(term) && is.name(term[[1]])) paste(term[[1]], length(term) - 1) else ""
  if (!operation %in% names(polynomial_operations)) {
    refuse_term(term, if (is.call(term)) "is not a sum, product or power" else "is none of these")
  }
  parts <- lapply(as.list(term)[-1], expand_term)
  operate <- polynomial_operations[[operation]]
  collected(operate(parts[[1]], parts[[length(parts)]], term), term)
}

# By the function's name and its number of arguments.
polynomial_operations <- list(
  "( 1" = function(a, b, term) a,
  "I 1" = function(a, b, term) a,
  "+ 1" = function(a, b, term) a,
  "- 1" = function(a, b, term) multiplied(a, monomial(-1), term),
  "+ 2" = function(a, b, term) rbind(a, b),
  "- 2" = function(a, b, term) rbind(a, multiplied(b, monomial(-1), term)),
  "* 2" = function(a, b, term) multiplied(a, b, term),
  "/ 2" = function(a, b, term) multiplied(a, raised(b, -1, term), term),
  "^ 2" = function(a, b, term) {
    if (any(b[, polynomial_symbols] != 0)) refuse_term(term, "has a power that is not a number")
    raised(a, sum(b[, "coefficient"]), term)
  }
)

monomial <- function(coefficient, powers = c(0, 0, 0)) {
  matrix(as.double(c(powers, coefficient)), 1,
    dimnames = list(NULL, c(polynomial_symbols, "coefficient"))
  )
}

multiplied <- function(a, b, term) {
  check_powers(highest_powers(a) + highest_powers(b), term)
  left <- a[rep(seq_len(nrow(a)), nrow(b)), , drop = FALSE]
  right <- b[rep(seq_len(nrow(b)), each = nrow(a)), , drop = FALSE]
  product <- left + right
  product[, "coefficient"] <- left[, "coefficient"] * right[, "coefficient"]
  collected(product, term)
}

raised <- function(base, power, term) {
  highest <- highest_powers(base)
  if (all(highest == 0)) return(monomial(sum(base[, "coefficient"])^power))
  if (power != round(power)) refuse_term(term, "has a power that is not a whole number")
  if (power < 0 && highest[["x"]] > 0) refuse_term(term, "divides by x")
  if (power < 0 && nrow(base) > 1) refuse_term(term, "divides by a sum")
  check_powers(highest * abs(power), term)
  if (power < 0) base <- monomial(1 / base[, "coefficient"], -base[, polynomial_symbols])
  Reduce(function(product, i) multiplied(product, base, term), seq_len(abs(power)), monomial(1))
}

highest_powers <- function(table) {
  vapply(polynomial_symbols, function(name) max(0, abs(table[, name])), 0)
}

check_powers <- function(powers, term) {
  for (name in polynomial_symbols[powers > largest_powers]) {
    refuse_term(
      term, "has degree ", format(powers[[name]]), " in ", name, ", and the most is ",
      largest_powers[[name]]
    )
  }
}

# Adds like terms and sorts them. A sum that cancels to rounding is dropped.
collected <- function(table, term) {
  if (!all(is.finite(table))) refuse_term(term, "is not finite")
  if (nrow(table) < 2) return(table[table[, "coefficient"] != 0, , drop = FALSE])
  key <- drop(table[, polynomial_symbols] %*% c(1e4, 1e2, 1))
  sums <- rowsum(cbind(table[, "coefficient"], abs(table[, "coefficient"])), key)
  table <- table[match(sort(unique(key)), key), , drop = FALSE]
  table[, "coefficient"] <- sums[, 1]
  if (!all(is.finite(sums))) refuse_term(term, "is not finite")
  table[abs(sums[, 1]) > 1e-14 * sums[, 2], , drop = FALSE]
}

monomial_text <- function(row) {
  powers <- row[polynomial_symbols][row[polynomial_symbols] != 0]
  factors <- paste0(names(powers), ifelse(powers == 1, "", paste0("^", powers)))
  sub("^-1 \\* ", "-", paste(c(format(row[["coefficient"]]), factors), collapse = " * "))
}

# Whether two polynomials differ only by a constant factor.
is_multiple <- function(a, b) {
  if (!identical(a[, polynomial_symbols], b[, polynomial_symbols])) return(FALSE)
  ratios <- a[, "coefficient"] / b[, "coefficient"]
  all(abs(ratios / ratios[1] - 1) < 1e-15)
}

polynomial_tables <- lapply(
  c(expression(lindley = 1 + delta * x), named_polynomials), read_polynomial
)
