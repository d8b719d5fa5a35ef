#include "bind_laws.h"

#include <utility>

#include "measure/frailty_law.h"
#include "measure/member_law.h"
#include "measure/order_law.h"
#include "measure/staged_law.h"
#include "measure/transformed_law.h"

namespace lps {
namespace {

using namespace measure;

// The package's R side checks what the user's function returns.
UserTransform::Function user_function(SEXP user, const char* name) {
  if (Rf_isNull(user)) return {};
  const Rcpp::Function call = Rcpp::Environment::namespace_env("lindleyps")["call_transform"];
  return [call, user, name](const Values& x) { return Rcpp::as<Values>(call(user, x, name)); };
}

}  // namespace

LawPointer as_law(const Rcpp::List& d) {
  LawPointer law = member_law(as_member(d["member"]));
  if (!d.containsElementNamed("layers")) return law;
  const Rcpp::List layers = d["layers"];
  for (SEXP element : layers) {
    const Rcpp::List layer = element;
    if (layer.containsElementNamed("k")) {
      law = order_law(std::move(law), layer["k"], layer["n"]);
    } else if (layer.containsElementNamed("frailty")) {
      law = frailty_law(std::move(law), as_frailty(layer), layer["variance"]);
    } else if (layer.containsElementNamed("level")) {
      law = staged_law(std::move(law), as_regression(layer), layer["level"], layer["logit"]);
    } else {
      UserTransform user;
      user.value = user_function(layer["H"], "H");
      user.derivative = user_function(layer["h"], "h");
      user.inverse = user_function(layer["inverse"], "inverse");
      law = transformed_law(std::move(law), std::move(user));
    }
  }
  return law;
}

Frailty as_frailty(SEXP list) {
  const std::string_view name = text_of(element(list, "frailty"));
  if (name == "gamma") return Frailty::gamma;
  if (name == "invgauss") return Frailty::invgauss;
  return name == "lindley" ? Frailty::lindley : Frailty::none;
}

Prediction as_prediction(const std::string& type) {
  const std::array<const char*, 8> names{"cumhaz", "hazard", "density", "quantile",
                                         "mean",   "rmst",   "mrl",     "cure"};
  const auto* const found = std::find(names.begin(), names.end(), type);
  return found == names.end() ? Prediction::cumhaz : static_cast<Prediction>(found - names.begin());
}

}  // namespace lps
