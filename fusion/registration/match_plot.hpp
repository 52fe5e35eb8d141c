#pragma once

#include "core/image/proxy.hpp"
#include "fusion/registration/registration.hpp"

namespace stereofuse {

/// The two pictures side by side, with lines between matches and the moving picture's outline on
/// the fixed one.
Proxy plot_matches(const Proxy& fixed, const Proxy& moving, const Registration& registration);

}  // namespace stereofuse
