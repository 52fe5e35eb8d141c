#pragma once

#include <cstdint>  // FFmpeg needs its macros.

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

namespace stereofuse::ffmpeg {

/// The functions of libavfilter. Few jobs need it, and loading it would take a quarter of every
/// start.
struct FilterLibrary {
  decltype(&avfilter_get_by_name) get_by_name;
  decltype(&avfilter_graph_alloc) graph_alloc;
  decltype(&avfilter_graph_free) graph_free;
  decltype(&avfilter_graph_create_filter) graph_create_filter;
  decltype(&avfilter_graph_config) graph_config;
  decltype(&avfilter_link) link;
  decltype(&av_buffersrc_add_frame) add_frame;
  decltype(&av_buffersink_get_frame) get_frame;
};

/// Loads it at the first call. Throws an `Error` where it is not installed.
const FilterLibrary& filter_library();

}  // namespace stereofuse::ffmpeg
