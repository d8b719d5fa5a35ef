#include "estimate/coordinates.h"

#include "estimate/custom_chart.h"
#include "estimate/exposure_chart.h"
#include "estimate/family_chart.h"
#include "estimate/frailty_chart.h"

namespace lps {

Coordinates::Coordinates(Model model, const Spread& spread, Covariates covariates) {
  if (model.frailty != Frailty::none) {
    chart_ = std::make_shared<FrailtyChart>(model, spread, covariates);
  } else if (model.cumulative) {
    chart_ = std::make_shared<ExposureChart>(model, spread, covariates);
  } else if (model.custom) {
    chart_ = std::make_shared<CustomChart>(std::move(model), spread, std::move(covariates));
  } else {
    chart_ = std::make_shared<FamilyChart>(std::move(model), spread, std::move(covariates));
  }
}

}  // namespace lps
