// The law of the factor on the hazard that the rows of a cluster share.
#pragma once

#include <cstdint>

namespace lps {

enum class Frailty : std::uint8_t { none, gamma, invgauss, lindley };

}  // namespace lps
