#pragma once

namespace stereofuse {

enum class FlowEffort { glance, thorough };

}  // namespace stereofuse
