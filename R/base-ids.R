# Ids of any kind as the numbers 1, 2, ... in the order of their first rows. NA stays NA.
numbered <- function(ids) {
  # For 100,000 rows, hashing takes a fifth of the time of a whole fit.
  quick <- if (is.numeric(ids) || is.factor(ids)) cpp_number_ids(as.double(unclass(ids)))
  if (is.null(quick)) match(ids, unique(ids[!is.na(ids)])) else quick
}
