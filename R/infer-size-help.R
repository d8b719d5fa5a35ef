#' The measured size of the tests between named models
#'
#' The table shows how often [anova.lps_fit()] rejects a true model at the 5% level, in percent. It
#' has every nested pair of the models in [lps_models()]. A test that keeps its size is near 5.
#'
#' Each pair was tested on 1,500 samples of 100 values, so the Monte Carlo error is 0.6. Where the
#' larger model searches a whole-number `m`, marked "(m)", there were 300 samples and the error is
#' 1.3. The true `beta` was 1, `delta` 2, `m` 3, `lambda` 2 in a Poisson or binomial series and 0.5
#' in the others, and any other shape 1.5.
#'
#' The column "Reference" names what the statistic was compared with in most samples. The column
#' "Unsimulated" is the size that chi-squared or the mixture would have had, for the pairs where
#' some samples were simulated. The test of `"exp"` against `"gompertz"` rejects too often at this
#' sample size, because the estimate of the Gompertz shape is biased upwards.
#'
#' | Smaller | Larger | Reference | Size | Unsimulated |
#' |---|---|---|--:|--:|
#' | lindley | twoparlindley | chi-squared | 4.5 |  |
#' | lindley | powerlindley | chi-squared | 5.0 |  |
#' | lindley | extpowerlindley | simulated | 4.9 | 2.9 |
#' | lindley | exponentiatedlindley | chi-squared | 4.5 |  |
#' | lindley | lindleypois | simulated | 4.8 | 10.9 |
#' | lindley | lindleygeom | mixture | 3.5 |  |
#' | lindley | lindleylog | mixture | 4.0 |  |
#' | lindley | lindleybinom (m) | simulated | 5.3 | 2.3 |
#' | lindley | logl | chi-squared | 5.0 |  |
#' | lindley | powerlindleypois | simulated | 4.1 | 5.9 |
#' | lindley | powerlindleygeom | simulated | 4.9 | 4.4 |
#' | lindley | powerlindleylog | simulated | 5.2 | 7.7 |
#' | lindley | powerlindleybinom (m) | simulated | 5.7 | 1.7 |
#' | lindley | elep | simulated | 4.9 | 6.5 |
#' | lindley | eleg | simulated | 4.8 | 4.7 |
#' | lindley | elel | simulated | 4.6 | 5.0 |
#' | lindley | eleb (m) | simulated | 4.7 | 1.3 |
#' | lindley | rbl | chi-squared | 4.3 |  |
#' | lindley | rblp | simulated | 5.6 | 12.1 |
#' | lindley | exppowerlindley | chi-squared | 5.7 |  |
#' | lindley | weightedlindley | chi-squared | 4.6 |  |
#' | twoparlindley | extpowerlindley | simulated | 4.8 | 1.5 |
#' | powerlindley | extpowerlindley | simulated | 5.3 | 2.6 |
#' | powerlindley | powerlindleypois | simulated | 5.9 | 8.3 |
#' | powerlindley | powerlindleygeom | simulated | 5.1 | 5.3 |
#' | powerlindley | powerlindleylog | simulated | 5.5 | 10.3 |
#' | powerlindley | powerlindleybinom (m) | simulated | 5.0 | 0.0 |
#' | powerlindley | exppowerlindley | chi-squared | 5.9 |  |
#' | exponentiatedlindley | elep | simulated | 5.4 | 11.0 |
#' | exponentiatedlindley | eleg | simulated | 5.1 | 4.7 |
#' | exponentiatedlindley | elel | simulated | 5.5 | 5.3 |
#' | exponentiatedlindley | eleb (m) | simulated | 2.3 | 1.3 |
#' | exponentiatedlindley | exppowerlindley | chi-squared | 5.5 |  |
#' | lindleypois | powerlindleypois | simulated | 5.9 | 3.8 |
#' | lindleypois | elep | simulated | 6.0 | 4.5 |
#' | lindleygeom | powerlindleygeom | chi-squared | 2.7 | 3.0 |
#' | lindleygeom | eleg | chi-squared | 4.2 | 4.4 |
#' | lindleylog | powerlindleylog | chi-squared | 5.3 | 6.6 |
#' | lindleylog | elel | chi-squared | 4.5 | 4.7 |
#' | lindleybinom | powerlindleybinom (m) | simulated | 4.7 | 2.0 |
#' | lindleybinom | eleb (m) | simulated | 5.3 | 3.3 |
#' | rbl | rblp | simulated | 4.7 | 11.5 |
#' | exp | twoparlindley | simulated | 5.4 | 5.9 |
#' | exp | extpowerlindley | simulated | 4.8 | 4.8 |
#' | exp | weibull | chi-squared | 4.8 |  |
#' | exp | gamma | chi-squared | 4.5 |  |
#' | exp | exppois | simulated | 4.5 | 3.8 |
#' | exp | expgeom | mixture | 3.7 |  |
#' | exp | explog | mixture | 4.0 |  |
#' | exp | weibulllog | simulated | 4.5 | 5.7 |
#' | exp | gompertz | mixture | 7.7 |  |
#' | exp | gengamma | chi-squared | 5.7 |  |
#' | weibull | extpowerlindley | simulated | 5.0 | 4.3 |
#' | weibull | weibulllog | simulated | 5.3 | 7.4 |
#' | weibull | gengamma | chi-squared | 6.6 |  |
#' | gamma | gengamma | chi-squared | 6.3 |  |
#' | explog | weibulllog | chi-squared | 4.1 | 4.7 |
#' | lognormal | gengamma | chi-squared | 5.5 |  |
#' | invweibull | gengamma | chi-squared | 6.4 |  |
#' | invlindley | invpowerlindley | chi-squared | 5.7 |  |
#' | xlindley | twoparlindley | chi-squared | 3.1 |  |
#' | xlindley | extpowerlindley | simulated | 5.2 | 2.9 |
#' | shanker | twoparlindley | chi-squared | 4.2 |  |
#' | shanker | extpowerlindley | simulated | 5.0 | 2.8 |
#'
#' @source `tools/bench/size.R` in the package's repository.
#' @name lps_anova-size
NULL
