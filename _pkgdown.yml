destination: site

template:
  bootstrap: 5

# The examples are recorded on a square page, and their legends fit only that shape.
figures:
  fig.width: 7
  fig.asp: 1

reference:
  - title: Overview
    contents:
      - lindleyps-package
      - lps_models
      - polynomial-baselines
  - title: Density, distribution, quantile and hazard functions
    contents:
      - lpsfamily
      - named-members
      - glps
      - eleps
      - lps_threads
  - title: Distributions as objects
    contents:
      - lps_dist
      - lps_pdf
      - lps_cure
      - lps_order
      - lps_transform
      - simulate.lps_dist
      - plot.lps_dist
  - title: Properties of a distribution
    contents:
      - lps_moment
      - lps_deviation
      - lps_entropy
      - lps_mrl
      - lps_hazard_shape
      - lps_information
      - lps_loglik
  - title: Fitting and regression
    contents:
      - lps_fit
      - lps_censoring
      - lps_records
      - lps_regression
      - lps_search
      - lps_translation
      - lps_custom
      - lps_fit-methods
      - lps_fit-frame
      - lps_fit-tidiers
  - title: Rows that belong together
    contents:
      - lps_frailties
      - lps_causes
      - predict.lps_causes
      - plot.lps_causes
      - lps_units
  - title: Predictions and intervals
    contents:
      - predict.lps_fit
      - lps_standardize
      - lps_interval
      - confint.lps_fit
      - lps_profile
      - lps_boot
      - lps_boot-methods
  - title: Choosing and checking a model
    contents:
      - lps_compare
      - lps_gof
      - anova.lps_fit
      - lps_anova-size
      - drop1.lps_fit
      - residuals.lps_fit
      - lps_ttt
      - plot.lps_fit
      - lines.lps_fit
      - plot.lps_comparison
  - title: Bayesian fits
    contents:
      - matches("bayes|prior|posterior")
  - title: Life tests and simulation studies
    contents:
      - lps_plan
      - lps_progressive
      - lps_sample
      - lps_study
      - plot.lps_study
  - title: Other packages
    contents:
      - lps_flexsurv
      - flexsurv-means
      - lps_fit-packages
  - title: Data
    contents:
      - has_keyword("datasets")
