# Run with -P: writes SOURCE, which defines stereofuse::embedded::NAME as the bytes of FILE.
file(READ ${FILE} hex HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
file(WRITE ${SOURCE} "#include <string_view>
namespace stereofuse::embedded {
using namespace std::string_view_literals;
extern const std::string_view ${NAME} = \"${bytes}\"sv;
}
")
