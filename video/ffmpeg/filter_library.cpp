#include "video/ffmpeg/filter_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "core/error.hpp"

namespace stereofuse::ffmpeg {
namespace {

void* loaded(void* address) {
  if (address == nullptr) {
    throw Error(fmt::format("cannot load FFmpeg's filters: {}", dlerror()));
  }
  return address;
}

FilterLibrary load() {
  void* const file =
      loaded(dlopen("libavfilter.so." AV_STRINGIFY(LIBAVFILTER_VERSION_MAJOR), RTLD_LAZY));
  const auto find = [file]<typename Function>(Function*& function, const char* name) {
    function = reinterpret_cast<Function*>(loaded(dlsym(file, name)));
  };
  FilterLibrary library{};
  find(library.get_by_name, "avfilter_get_by_name");
  find(library.graph_alloc, "avfilter_graph_alloc");
  find(library.graph_free, "avfilter_graph_free");
  find(library.graph_create_filter, "avfilter_graph_create_filter");
  find(library.graph_config, "avfilter_graph_config");
  find(library.link, "avfilter_link");
  find(library.add_frame, "av_buffersrc_add_frame");
  find(library.get_frame, "av_buffersink_get_frame");
  return library;
}

}  // namespace

const FilterLibrary& filter_library() {
  static const FilterLibrary library = load();
  return library;
}

}  // namespace stereofuse::ffmpeg
