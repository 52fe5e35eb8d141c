#include "pipeline/report/html.hpp"

#include "core/text/printable_text.hpp"
#include "pipeline/report/embedded_files.hpp"

namespace stereofuse {

std::string html_text(std::string_view text) {
  std::string html;
  html.reserve(text.size());
  for (const char letter : printable_text(text)) {
    switch (letter) {
      case '&':
        html += "&amp;";
        break;
      case '<':
        html += "&lt;";
        break;
      case '>':
        html += "&gt;";
        break;
      case '"':
        html += "&quot;";
        break;
      case '\'':
        html += "&#39;";
        break;
      default:
        html += letter;
    }
  }
  return html;
}

std::string_view page_style() {
  return embedded::page_css;
}

}  // namespace stereofuse
