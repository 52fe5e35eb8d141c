#include "tests/studio/studio_fixture.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <regex>

#include "pipeline/io/input/first_picture.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse::test {

void StudioFixture::start(std::string_view arguments) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  std::vector<std::string> words{"env", "TMPDIR=" + temporary.path().string(), STEREOFUSE_PROGRAM,
                                 "studio", "--no-browser"};
  if (!arguments.empty()) {
    std::ranges::copy(words_of(arguments), std::back_inserter(words));
  }
  studio_.emplace(words, folder.path(), ends[1]);
  close(ends[1]);
  address.clear();
  for (char letter = 0; read(ends[0], &letter, 1) == 1 && letter != '\n';) {
    address += letter;
  }
  close(ends[0]);
  std::smatch parts;
  if (!std::regex_match(address, parts,
                        std::regex(R"(http://127\.0\.0\.1:(\d+)(/[0-9a-f]{32}/))"))) {
    throw std::runtime_error("the studio printed no address: " + interrupt().err);
  }
  port = std::stoi(parts[1]);
  root = parts[2];
}

Finished StudioFixture::interrupt() {
  studio_->send(SIGINT);
  return studio_->wait();
}

void StudioFixture::film_two_shots() const {
  result_of("sample . --size 320x180 --frames 24");
  for (const char* eye : {"left", "right"}) {
    output_of(
        fmt::format("ffmpeg -v error -i {0}.mp4 -an -vf vflip=enable='gte(n,12)' -c:v ffv1 {0}.mkv",
                    eye),
        folder.path());
  }
}

void StudioFixture::store(const char* name, const Proxy& picture) const {
  PendingFile file(folder / name, IfExists::refuse);
  append_picture(file, picture);
  file.commit();
}

Proxy StudioFixture::load(const char* name) const {
  const View view = probe_views({.sources = {folder / name}}).front();
  return first_picture(view, view.info.size);
}

std::string StudioFixture::post(const std::string& name, const json& request) const {
  httplib::Client page = client();
  page.set_read_timeout(120);
  const httplib::Result answer = page.Post(root + "call/" + name, request.dump(), "text/plain");
  if (!answer || answer->status != 200) {
    throw std::runtime_error(name + " was not answered");
  }
  return answer->body;
}

json StudioFixture::call(const std::string& name, const json& request) const {
  const std::string answer = post(name, request);
  return json::parse(answer.substr(0, answer.find('\n')));
}

std::string StudioFixture::refusal(const std::string& name, const json& request) const {
  return call(name, request).value("error", "");
}

json request_for(const std::string& job, std::string_view settings, json more) {
  more["job"] = job;
  for (const std::string& word : words_of(settings)) {
    const std::size_t equals = word.find('=');
    more["settings"].push_back(json::array({word.substr(0, equals), word.substr(equals + 1)}));
  }
  return more;
}

}  // namespace stereofuse::test
