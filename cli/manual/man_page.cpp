#include <fmt/format.h>

#include "cli/manual/catalogue.hpp"
#include "cli/manual/help.hpp"
#include "cli/version.hpp"

namespace stereofuse::cli {
namespace {

constexpr const char* opening = R"(.TH STEREOFUSE 1 "" "stereofuse {}" "User Commands"
.nh
.ad l
.SH NAME
stereofuse \- colour-matched, synced and aligned 3D from two cameras
.SH SYNOPSIS
.B stereofuse
.I COMMAND
.RI [ flags ]
.br
.B stereofuse
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
Turns footage from two cameras into one 3D video that TVs and players detect.
Flags and names may come in any order, and after \fB\-\-\fR every word is a file's name.
Standard output carries only what was asked for; messages go to standard error.
.SH OPTIONS
Every command takes these.
)";

constexpr const char* closing = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
Failed.
.TP
.B 2
Wrong usage.
.TP
.B 3
\fBcheck\fR or \fBbatch\fR found problems.
.TP
.B 128+N
Stopped by signal N.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Unless it is empty, messages on a terminal have no colour.
.SH SEE ALSO
.BR ffmpeg (1),
and the full manual in
.I share/doc/stereofuse
under the prefix that the program is installed in.
)";

/// One line that roff shows as it stands, so that it can be pasted into a shell.
std::string literal(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\':
        line += "\\e";
        break;
      case '-':
        line += "\\-";
        break;
      case '\'':
        line += "\\(aq";
        break;
      case '"':
        line += "\\(dq";
        break;
      default:
        line += c;
    }
  }
  return line;
}

/// The same, where a long list of choices may be broken after each bar.
std::string breakable(std::string_view text) {
  std::string line;
  for (const std::string_view part : split(text, '|')) {
    line += (line.empty() ? "" : "|\\:") + literal(part);
  }
  return line;
}

std::string flag_list(const Flags& flags) {
  std::string list;
  for (const auto& [title, members] : grouped_flags(flags, /*shows_all=*/true)) {
    list += title.empty() ? "" : fmt::format(".PP\n{}:\n", literal(title));
    for (const Flag& flag : members) {
      list += fmt::format(".TP\n\\fB{}\\fR\n{}.\n", breakable(flag_term(flag)), literal(flag.help));
    }
  }
  return list;
}

std::string section(const Catalogue::Entry& entry) {
  std::string text =
      fmt::format(".SS {}\n{}.\n.PP\n.EX\n", literal(usage_line(entry.command, entry.flags)),
                  literal(entry.command.purpose));
  for (const std::string_view example : split(entry.command.examples, '\n')) {
    text += example.empty() ? "" : literal(example) + '\n';
  }
  return text + ".EE\n" + flag_list(entry.flags);
}

}  // namespace

std::string man_page(const Catalogue& catalogue) {
  std::string page = fmt::format(opening, program_version()) + flag_list(catalogue.common);
  page += ".SH COMMANDS\n";
  for (const Catalogue::Entry& entry : catalogue.entries) {
    page += section(entry);
  }
  return page + closing;
}

}  // namespace stereofuse::cli
