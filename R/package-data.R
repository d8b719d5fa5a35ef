#' Times between failures of air-conditioning systems
#'
#' Hours between successive failures of the air-conditioning systems of 13 Boeing 720 aircraft,
#' pooled. These are the 188 values that Warahena-Liyanage and Pararai (2015) fit; the source has
#' 213. Alkarni's listing has 187 values and lacks one 14.
#'
#' @format A numeric vector of 188 times, in hours.
#' @source Proschan, F. (1963). Theoretical explanation of observed decreasing failure rate.
#'   *Technometrics*, 5(3), 375--383.
#' @references Warahena-Liyanage, G. and Pararai, M. (2015). The Lindley power series class of
#'   distributions: model, properties and applications. *Journal of Computations & Modelling*,
#'   5(3), 35--80.
#'
#'   Alkarni, S. H. Generalized Lindley power series family of distributions.
#' @examples
#' hist(aircon, breaks = 20, xlab = "Hours")
"aircon"

#' Waiting times of bank customers
#'
#' Minutes that 100 customers of a bank waited before they were served.
#'
#' @format A numeric vector of 100 times, in minutes.
#' @source Ghitany, M. E., Atieh, B. and Nadarajah, S. (2008). Lindley distribution and its
#'   application. *Mathematics and Computers in Simulation*, 78(4), 493--506.
#' @examples
#' hist(bank_waiting, xlab = "Minutes")
"bank_waiting"

#' Remission times of bladder cancer patients
#'
#' Months in remission of 128 patients with bladder cancer, all taken as complete.
#'
#' @format A numeric vector of 128 times, in months.
#' @source Lee, E. T. and Wang, J. W. (2003). *Statistical Methods for Survival Data Analysis*,
#'   3rd edition. Wiley.
#' @examples
#' hist(bladder_remission, breaks = 20, xlab = "Months")
"bladder_remission"

#' Tensile strengths of carbon fibres
#'
#' Breaking strengths of 69 carbon fibres at a gauge length of 20 mm. They are not times, and
#' their narrow spread needs a model with a shape parameter.
#'
#' @format A numeric vector of 69 strengths, in gigapascals.
#' @source Bader, M. G. and Priest, A. M. (1982). Statistical aspects of fibre and bundle strength
#'   in hybrid composites. In Hayashi, T., Kawata, K. and Umekawa, S. (editors), *Progress in
#'   Science and Engineering of Composites*, ICCM-IV, Tokyo, 1129--1136.
#' @examples
#' hist(carbon_fibre, xlab = "GPa")
"carbon_fibre"

#' Failure times of components
#'
#' Times to failure of 50 components of an engineering system.
#'
#' @format A numeric vector of 50 times, in thousands of hours.
#' @source Murthy, D. N. P., Xie, M. and Jiang, R. (2004). *Weibull Models*. Wiley.
#' @examples
#' hist(component_failures, xlab = "Thousands of hours")
"component_failures"

#' Survival times of guinea pigs
#'
#' Survival times of 72 guinea pigs infected with virulent tubercle bacilli. The values, their
#' order and their unit are those of Ali (2018).
#'
#' @format A numeric vector of 72 times from 0.1 to 5.55, given as days.
#' @source Bjerkedal, T. (1960). Acquisition of resistance in guinea pigs infected with different
#'   doses of virulent tubercle bacilli. *American Journal of Hygiene*, 72(1), 130--148.
#' @references Ali, U. (2018). *Properties of New Compound Family of Exponentiated Lindley
#'   Exponential Power Series Distribution and Application*. Thesis.
#' @examples
#' hist(guinea_pigs, xlab = "Survival time")
"guinea_pigs"

#' Plasma concentrations of indomethacin
#'
#' Concentrations in six subjects at eleven times after an injection: the column `conc` of
#' [datasets::Indometh]. They are not times, and those of one subject are not independent.
#'
#' @format A numeric vector of 66 concentrations, in micrograms per millilitre.
#' @source Kwan, Breault, Umbenhauer, McMahon and Duggan (1976). Kinetics of indomethacin
#'   absorption, elimination, and enterohepatic circulation in man. *Journal of Pharmacokinetics
#'   and Biopharmaceutics*, 4, 255--280.
#' @examples
#' hist(indomethacin, xlab = "Micrograms per millilitre")
"indomethacin"

#' Repair times of an airborne transceiver
#'
#' Hours of active repair of an airborne communication transceiver.
#'
#' `repair46` is the published set. Alzawq (2023) names it, but that paper's tables come from 40
#' values, which `repair40` reconstructs: it drops 0.2, 0.3, three times 0.5 and one 3.3, and has
#' 10.2 for 10.3. It gives the paper's Lindley log-likelihood, -98.79132, to every digit. Use
#' `repair40` to reproduce those tables, and `repair46` for anything else.
#'
#' @format Numeric vectors of 46 and 40 times, in hours.
#' @source Chhikara, R. S. and Folks, J. L. (1977). The inverse Gaussian distribution as a
#'   lifetime model. *Technometrics*, 19(4), 461--468.
#' @references Alzawq, F. S. A. (2023). A new log Lindley distribution with applications.
#' @examples
#' summary(repair46)
#' summary(repair40)
"repair46"

#' @rdname repair46
#' @format NULL
"repair40"

#' Times to weaning
#'
#' Weeks of breast feeding for 927 children whose mothers chose to breast feed.
#' Warahena-Liyanage and Pararai (2015) treat all times as complete, though 35 are censored.
#'
#' @format A data frame with 927 rows and 5 columns:
#' \describe{
#'   \item{`time`}{Weeks of breast feeding.}
#'   \item{`status`}{1 if the child was weaned, 0 if the time is censored on the right.}
#'   \item{`smoke`}{1 if the mother smoked when the child was born, else 0.}
#'   \item{`poverty`}{1 if the mother lived in poverty, else 0.}
#'   \item{`yschool`}{The mother's years of school.}
#' }
#' @source The National Longitudinal Survey of Youth, in section 1.14 of Klein, J. P. and
#'   Moeschberger, M. L. (2003). *Survival Analysis: Techniques for Censored and Truncated Data*,
#'   2nd edition. Springer. The columns come from `bfeed` in the package KMsurv (GPL >= 3).
#' @references Warahena-Liyanage, G. and Pararai, M. (2015). The Lindley power series class of
#'   distributions: model, properties and applications. *Journal of Computations & Modelling*,
#'   5(3), 35--80.
#' @examples
#' table(weaning$status)
#' boxplot(time ~ smoke, weaning, log = "y", ylab = "Weeks")
"weaning"

#' Distances to failure of shock absorbers, with two failure modes
#'
#' The distances that 38 shock absorbers of vehicles had run when they failed or were last seen
#' working. Seven failed in one mode, and four in another.
#'
#' @format A data frame with 38 rows and 2 columns:
#' \describe{
#'   \item{`time`}{The distance, in kilometres.}
#'   \item{`cause`}{A factor with the levels `censored`, `mode_1` and `mode_2`.}
#' }
#' @source Meeker, W. Q. and Escobar, L. A. (1998). *Statistical Methods for Reliability Data*, page
#'   630. Wiley. The values come from `shock` in the package weibulltools.
#' @seealso [lps_causes], and `vignette("engineers")`.
#' @examples
#' table(shock_absorbers$cause)
"shock_absorbers"

#' Failure times of aircraft windshields
#'
#' Times to failure of 84 windshields of one model of aircraft. The values and their order are
#' those of Ali (2018).
#'
#' @format A numeric vector of 84 times, in thousands of hours.
#' @source Murthy, D. N. P., Xie, M. and Jiang, R. (2004). *Weibull Models*, page 297. Wiley.
#' @inherit guinea_pigs references
#' @examples
#' hist(windshield, xlab = "Thousands of hours")
"windshield"
