#include "studio/studio.hpp"

#include <fmt/ranges.h>
#include <httplib.h>
#include <unistd.h>

#include <cstdlib>
#include <future>

#include "core/fields/flags.hpp"
#include "core/files/file_descriptor.hpp"
#include "studio/calls.hpp"
#include "studio/page_files.hpp"

namespace stereofuse::studio {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr std::size_t max_request_bytes = 1 << 20;

std::string random_token() {
  std::array<std::uint8_t, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) {
    throw Error("the system gives no random numbers for the studio's address");
  }
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

/// A new temporary folder that only this user can read.
class PrivateFolder {
 public:
  PrivateFolder() : path_(std::filesystem::temp_directory_path() / "stereofuse-studio-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) {
      throw write_error(path_, errno);
    }
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder() { remove(); }

  [[nodiscard]] Path path() const { return path_; }
  void remove() const {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

 private:
  std::string path_;
};

/// Takes as long wherever the first difference lies.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  int difference = text.size() < secret.size() ? 1 : 0;
  for (std::size_t i = 0; i < std::min(text.size(), secret.size()); ++i) {
    difference |= text[i] ^ secret[i];
  }
  return difference == 0;
}

struct Refusal {
  int status = 0;
  const char* cause = "";
};

/// The host's name keeps out a site that has pointed its own name at this machine. Any port may
/// follow it, as through a tunnel.
std::optional<Refusal> refusal_of(const httplib::Request& request, std::string_view root) {
  const std::string host = request.get_header_value("Host");
  const std::string name = host.substr(0, host.find(':'));
  if (name != loopback && name != "localhost") {
    return Refusal{403, "The studio answers only as 127.0.0.1 or localhost.\n"};
  }
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
    return Refusal{403, "The studio answers only its own page.\n"};
  }
  if (!starts_with_secret(request.path, root)) {
    return Refusal{403, "Open the whole address that the studio printed.\n"};
  }
  // The library holds only a plain body of a stated length to its limit.
  if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
      (request.method != "GET" && !request.has_header("Content-Length"))) {
    return Refusal{411, "A request must state its length, and not be compressed.\n"};
  }
  return std::nullopt;
}

const char* media_type(std::string_view name) {
  return name.ends_with(".js")    ? "application/javascript; charset=utf-8"
         : name.ends_with(".css") ? "text/css; charset=utf-8"
                                  : "text/html; charset=utf-8";
}

void configure(httplib::Server& server) {
  server.set_payload_max_length(max_request_bytes);
  // So that the unread body of a refused request is never taken for the next request.
  server.set_keep_alive_max_count(1);
  server.set_keep_alive_timeout(1);
  server.set_tcp_nodelay(true);
  // The library's own options would let another program listen on the same port.
  server.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  server.set_default_headers({{"Content-Security-Policy",
                               "default-src 'none'; script-src 'self'; style-src 'self'; "
                               "connect-src 'self'; img-src data:; "
                               "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
                              {"Referrer-Policy", "same-origin"},
                              {"X-Content-Type-Options", "nosniff"},
                              {"Cache-Control", "no-store"}});
}

void route(httplib::Server& server, const std::string& root, const Calls& calls) {
  using httplib::Request;
  using httplib::Response;
  server.set_pre_routing_handler([root](const Request& request, Response& response) {
    const std::optional<Refusal> refusal = refusal_of(request, root);
    if (!refusal) {
      return httplib::Server::HandlerResponse::Unhandled;
    }
    response.status = refusal->status;
    response.set_content(refusal->cause, "text/plain");
    return httplib::Server::HandlerResponse::Handled;
  });
  server.Get(root + "([a-z_.]{0,40})", [](const Request& request, Response& response) {
    const std::string name = request.matches.length(1) > 0 ? request.matches.str(1) : "index.html";
    if (const auto found = page_files().find(name); found != page_files().end()) {
      response.set_content(found->second.data(), found->second.size(), media_type(name));
    } else {
      response.status = 404;
    }
  });
  server.Post(root + "call/([a-z-]{1,40})", [&calls](const Request& request, Response& response) {
    response.body = calls(request.matches.str(1), request.body);
    response.set_header("Content-Type", "application/octet-stream");
  });
}

}  // namespace

void declare_flags(Flags& flags, StudioOptions& options) {
  flags
      .operand(
          "files", "FILE", options.files,
          "A pair, one picture or video, or a config to open; a folder lets the page reach it, "
          "beside the current one")
      .is_required = false;
  flags.number("port", "N", options.port, {0, 65535},
               "The port on 127.0.0.1 (default: any that is free)");
  flags.toggle("no-browser", options.no_browser, "Only print the page's address");
}

void serve(const StudioOptions& options, const std::function<void(const std::string&)>& on_address,
           const JobControl& control) {
  using namespace std::chrono_literals;
  const PrivateFolder scratch;
  const Calls calls = make_calls(options.files, scratch.path(), control.threads);
  const std::string root = '/' + random_token() + '/';
  httplib::Server server;
  configure(server);
  route(server, root, calls);
  const int port = options.port == 0                             ? server.bind_to_any_port(loopback)
                   : server.bind_to_port(loopback, options.port) ? options.port
                                                                 : -1;
  if (port < 0) {
    throw Error(
        fmt::format("cannot listen on {}:{}; is that `port` in use?", loopback, options.port));
  }
  on_address(fmt::format("http://{}:{}{}", loopback, port, root));
  std::future<bool> listening =
      std::async(std::launch::async, [&] { return server.listen_after_bind(); });
  while (listening.wait_for(50ms) != std::future_status::ready) {
    if (control.stop_requested && control.stop_requested()) {
      // First, since the program does not wait long for a request or a task that is slow to end.
      scratch.remove();
      server.stop();
    }
  }
  if (!listening.get()) {
    throw Error("the studio can take no more connections");
  }
}

}  // namespace stereofuse::studio
