#pragma once

#include <string>
#include <string_view>

namespace stereofuse {

/// Any bytes as HTML that stays text, in an element or in a quoted attribute.
std::string html_text(std::string_view text);

/// The style sheet of every page, for a `<style>` element.
std::string_view page_style();

}  // namespace stereofuse
