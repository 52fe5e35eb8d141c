// Matches two clips through the library. Ctrl-C cancels it and leaves no file.

#include <atomic>
#include <csignal>
#include <iostream>
#include <stereofuse/match.hpp>

namespace sf = stereofuse::api;

namespace {

std::atomic<bool> interrupted = false;

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: match_pair LEFT RIGHT OUT\n";
    return 2;
  }
  std::signal(SIGINT, [](int /*signal*/) { interrupted = true; });
  const sf::Control control{
      .on_message = [](const sf::Message& message) { std::cerr << message.text << '\n'; },
      .on_progress = [](const sf::Progress& now) { std::cerr << now.frames_done << " frames\r"; },
      .stop_requested = [] { return interrupted.load(); },
  };
  try {
    const sf::MatchResult result =
        sf::match({.views = {argv[1], argv[2]}, .output = argv[3]}, control);
    std::cout << "Wrote " << result.frames << " frames\n";
    if (const auto& difference = result.colour_difference) {
      std::cout << "Colour difference: " << difference->before << " before, " << difference->after
                << " after\n";
    }
  } catch (const sf::Error& error) {
    std::cerr << "match_pair: " << error.what() << '\n';
    return 1;
  }
}
