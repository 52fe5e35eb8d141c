#pragma once

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/solve/solve_file.hpp"
#include "pipeline/stream/front_end/cameras.hpp"
#include "pipeline/stream/session.hpp"

namespace stereofuse {

/// Footage with its solve. Frames count from the solve's first.
class SolvedTake {
 public:
  /// Refuses footage that the solve is not of. `control` must outlive this object.
  SolvedTake(const std::filesystem::path& solve, Cameras cameras, const JobControl& control);

  [[nodiscard]] const Findings& findings() const { return findings_; }
  [[nodiscard]] Session session(const Excerpt& excerpt) const;

  /// Takes the frames of `session`, which is of `excerpt`, through `stages`, each with its
  /// solution.
  void run(const Session& session, const Excerpt& excerpt, Stages stages);

  /// The views of any one frame, in `format` and at the reference's size. What `overrides` set by
  /// hand acts on top of the solve.
  std::vector<Frame> render_frame(std::int64_t index, const PixelFormat& format,
                                  const MatchOptions& overrides);

 private:
  [[nodiscard]] std::int64_t first_frame_of(const Excerpt& excerpt) const;

  SolveReader solve_;
  Cameras cameras_;
  Findings findings_;
  const JobControl& control_;
};

/// `match` from the solve that `options` name, with no analysis.
MatchResult render_solve(const MatchOptions& options, const Cameras& cameras,
                         const JobControl& control);

}  // namespace stereofuse
