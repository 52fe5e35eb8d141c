#include "calibration/match/camera_fit.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <cmath>

#include "calibration/match/camera_equations.hpp"
#include "calibration/match/camera_terms.hpp"
#include "calibration/match/colour_vector.hpp"
#include "calibration/match/frame_gain.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t min_samples = 30;
constexpr int part_count = 4;
constexpr int lut_size = 33;

/// Deals the picture out in tiles. Neighbouring samples err alike, so only a whole tile is a fair
/// test.
int part_of(Point position) {
  const int column = static_cast<int>((position.x + 1) * 3);
  const int row = static_cast<int>((position.y + 1) * 2);
  return (column + 2 * row + part_count) % part_count;
}

// A stand-in for light: a square, which turns into a line below `toe`. It is gentler there than
// sRGB's own curve, whose steep start would make the fit unstable for vivid colours.

constexpr float toe = 0.1F;

float light_of(float value) {
  return value > toe ? square(value) : toe * (2 * value - toe);
}

float value_of(float light) {
  return light > square(toe) ? std::sqrt(light) : (light / toe + toe) / 2;
}

enum class Stage { keep_freedom, choose_freedom };

/// Reweighted Gauss-Newton over the term weights, in turn with the frames' gains.
class Fitter {
 public:
  Fitter(std::span<const ColourSamples> frames, Rgb white_balance, const SharedTerms& shared_terms,
         const Freedom& freedom)
      : gains_(frames.size(), Rgb::grey(1)),
        white_balance_(white_balance),
        shared_terms_(shared_terms),
        freedom_(freedom) {
    for (int part = 0; part < part_count; ++part) {
      for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        for (const ColourSample& sample : frames[frame]) {
          if (part_of(sample.position) == part) {
            entries_.push_back({sample, frame});
          }
        }
      }
      part_ends_[part] = static_cast<int>(entries_.size());
    }
    terms_.setZero(value_column, part_ends_.back());
    for (int i = 0; i < terms_.cols(); ++i) {
      const ColourSample& sample = entries_[i].sample;
      float* const row = terms_.col(i).data();
      std::ranges::copy(shared_terms(sample.source), row);
      const auto field = field_terms(sample.position);
      for (int c = 0; c < 3; ++c) {
        std::ranges::copy(curve_terms(sample.source[c]), row + column_of(c, term::curve.first));
        std::ranges::copy(field, row + column_of(c, term::broad_field.first));
      }
    }
  }

  /// `tolerance` is the least error that counts as large; `stride` skips samples for a rough round.
  void improve(float tolerance, int stride, Stage stage = Stage::keep_freedom) {
    predict();
    if (gains_.size() > 1) {
      fit_gains();
    }
    weigh(tolerance);
    std::array<Moments, part_count> parts;
    Moments whole = Moments::Zero(column_count, column_count);
    for (int part = 0; part < part_count; ++part) {
      parts[part] = moments(part == 0 ? 0 : part_ends_[part - 1], part_ends_[part], stride);
      whole += parts[part];
    }
    if (stage == Stage::choose_freedom) {
      freedom_ = cross_validate(parts, precision_);
    }
    const TermWeights solved = solve_terms(whole, precision_, freedom_);
    if (solved.allFinite()) {
      weights_ = solved.cast<float>();
    }
  }

  CameraFit result() {
    predict();
    if (gains_.size() > 1) {
      fit_gains();
    }
    std::array<Rgb, term::field_count> field_weights;
    for (int k = 0; k < term::field_count; ++k) {
      field_weights[k] = rgb_of(weights_.row(term::broad_field.first + k));
    }
    // The curves are worked out once for each level, not for each node.
    std::array<Rgb, lut_size> lights;
    for (int level = 0; level < lut_size; ++level) {
      const float value = static_cast<float>(level) / (lut_size - 1);
      const auto terms = curve_terms(value);
      for (int c = 0; c < 3; ++c) {
        lights[level][c] = light_of(curved(value, terms.data(), c));
      }
    }
    Lut3d lut = Lut3d::sampling(lut_size, [&](Rgb colour) {
      Rgb light;
      for (int c = 0; c < 3; ++c) {
        light[c] = lights[static_cast<int>(colour[c] * (lut_size - 1) + 0.25F)][c];
      }
      // What lies far below black shows as black all the same, and a table of narrower range is
      // quicker to apply.
      return each_channel(
          each_channel(unmixed(light), value_of) + shift(shared_terms_(colour).data()),
          [](float value) { return std::max(value, -0.25F); });
    });
    lut.make_monotonic();
    return {{std::move(lut), field_from_terms(field_weights), 1, true}, gains_};
  }

 private:
  struct Entry {
    ColourSample sample;
    std::size_t frame = 0;
    Rgb mapped;  ///< By the colour terms alone.
    Rgb field;   ///< The field's gain less one.

    Rgb residual;  ///< Target less prediction.
    float weight = 0;
  };

  template <int Count>
  float weighted_sum(const float* terms, int first, int channel) const {
    return Eigen::Map<const Eigen::Vector<float, Count>>(terms).dot(
        weights_.col(channel).segment<Count>(first));
  }

  [[nodiscard]] float curved(float value, const float* terms, int channel) const {
    return with_gain(Rgb::grey(value), white_balance_)[channel] +
           weighted_sum<term::curve.count>(terms, term::curve.first, channel);
  }

  /// Sensors mix light, so only a matrix on light holds for colours more vivid than those seen.
  [[nodiscard]] Rgb unmixed(Rgb light) const {
    Rgb result = light;
    for (int c = 0; c < 3; ++c) {
      for (int k = 0; k < term::crosstalk.count; ++k) {
        result[c] += weights_(term::crosstalk.first + k, c) * (light[(c + k + 1) % 3] - light[c]);
      }
    }
    return result;
  }

  [[nodiscard]] Rgb shift(const float* shared) const {
    return {weighted_sum<term::shared_count>(shared, 0, 0),
            weighted_sum<term::shared_count>(shared, 0, 1),
            weighted_sum<term::shared_count>(shared, 0, 2)};
  }

  /// Also sets the crosstalk terms, which are slopes at the present prediction.
  void predict() {
    for (int i = 0; i < terms_.cols(); ++i) {
      Entry& entry = entries_[i];
      float* const row = terms_.col(i).data();
      Rgb light;
      for (int c = 0; c < 3; ++c) {
        light[c] =
            light_of(curved(entry.sample.source[c], row + column_of(c, term::curve.first), c));
        entry.field[c] = weighted_sum<term::field_count>(
            row + column_of(c, term::broad_field.first), term::broad_field.first, c);
      }
      const Rgb encoded = each_channel(unmixed(light), value_of);
      entry.mapped = encoded + shift(row);
      for (int c = 0; c < 3; ++c) {
        const float slope = 2 * std::max(encoded[c], toe);
        for (int k = 0; k < term::crosstalk.count; ++k) {
          row[column_of(c, term::crosstalk.first + k)] =
              (light[(c + k + 1) % 3] - light[c]) / slope;
        }
      }
    }
  }

  void fit_gains() {
    std::vector<ColourSamples> frames(gains_.size());
    std::vector<float> levels(gains_.size());
    for (const Entry& entry : entries_) {
      ColourSample sample = entry.sample;
      sample.source = with_gain(entry.mapped, entry.field + Rgb::grey(1));
      frames[entry.frame].push_back(sample);
      levels[entry.frame] += luma(sample.target);
    }
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
      levels[frame] /= static_cast<float>(frames[frame].size() + 1);
    }
    const float brightest = std::ranges::max(levels) + 1e-6F;
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
      // A frame much darker than the rest shares no tones with them, so a gain of its own could
      // not be told from the curves' toe.
      gains_[frame] = mix(Rgb::grey(1), estimate_gain(frames[frame]).value_or(FrameGain{}).gain,
                          smooth_step(0.3F, 0.6F, levels[frame] / brightest));
    }
  }

  /// Finds each sample's miss, the covariance of the misses, and from them each sample's weight.
  void weigh(float tolerance) {
    constexpr float min_noise = 0.003F;
    constexpr float outlier_deviations = 3;
    constexpr float independent_samples = 200;
    constexpr float clipped_weight = 0.3F;
    std::vector<float> sizes;
    for (Entry& entry : entries_) {
      const Rgb gain = (entry.field + Rgb::grey(1)) * gains_[entry.frame];
      const Rgb predicted = with_gain(entry.mapped, gain);
      entry.residual = entry.sample.target - predicted;
      for (int c = 0; c < 3; ++c) {
        // A clipped target says only that the truth lies at it or beyond.
        const float target = entry.sample.target[c];
        if ((target > 0.99F && predicted[c] > target) ||
            (target < 0.004F && predicted[c] < target)) {
          entry.residual[c] = 0;
        }
      }
      sizes.push_back(dot(entry.residual, entry.residual) * std::sqrt(entry.sample.weight));
    }
    const float typical = median(std::move(sizes)) + square(min_noise);
    Eigen::Matrix3f covariance = Eigen::Matrix3f::Zero();
    float total = 1e-9F;
    for (const Entry& entry : entries_) {
      const float weight =
          entry.sample.weight * inlier_weight(dot(entry.residual, entry.residual) / (16 * typical));
      covariance += weight * vector_of(entry.residual) * vector_of(entry.residual).transpose();
      total += weight;
    }
    covariance = covariance / total + square(min_noise) * Eigen::Matrix3f::Identity();
    precision_ = covariance.cast<double>().inverse();

    const Eigen::Matrix3f per_outlier = (3 * square(outlier_deviations) * covariance +
                                         square(tolerance) * Eigen::Matrix3f::Identity())
                                            .inverse();
    total = 1e-9F;
    for (Entry& entry : entries_) {
      const Eigen::Vector3f residual = vector_of(entry.residual);
      entry.weight = entry.sample.weight * inlier_weight(residual.dot(per_outlier * residual)) *
                     (entry.sample.source.max() > 0.99F ? clipped_weight : 1);
      total += entry.weight;
    }
    // However many samples there are, their errors are those of a few hundred surfaces.
    const float scale = std::min(1.F, independent_samples / total);
    for (Entry& entry : entries_) {
      entry.weight *= scale;
    }
  }

  [[nodiscard]] Moments moments(int begin, int end, int stride) const {
    Eigen::MatrixXf rows(column_count, (end - begin + stride - 1) / stride);
    for (int i = begin, k = 0; i < end; i += stride, ++k) {
      const Entry& entry = entries_[i];
      const Rgb lever = gain_lever(entry.mapped);
      rows.col(k).head<value_column>() = terms_.col(i);
      float* const row = rows.col(k).data();
      const Rgb shared = shift(row);
      for (int c = 0; c < 3; ++c) {
        rows.col(k).segment<term::field_count>(column_of(c, term::broad_field.first)) *= lever[c];

        row[value_column + c] = entry.residual[c] / gains_[entry.frame][c] + shared[c] +
                                weighted_sum<own_term_count>(row + column_of(c, term::shared_count),
                                                             term::shared_count, c);
      }
      rows.col(k) *= std::sqrt(entry.weight * static_cast<float>(stride));
    }
    Eigen::MatrixXf sums = Eigen::MatrixXf::Zero(column_count, column_count);
    if (rows.cols() > 0) {
      sums.selfadjointView<Eigen::Lower>().rankUpdate(rows);
    }
    return Moments(sums.cast<double>()).selfadjointView<Eigen::Lower>();
  }

  std::vector<Entry> entries_;
  std::array<int, part_count> part_ends_{};
  Eigen::MatrixXf terms_;  ///< A column for each entry.
  std::vector<Rgb> gains_;
  Rgb white_balance_;
  const SharedTerms& shared_terms_;
  Eigen::Matrix<float, term::count, 3> weights_ = Eigen::Matrix<float, term::count, 3>::Zero();
  Eigen::Matrix3d precision_ = Eigen::Matrix3d::Identity();
  Freedom freedom_;
};

}  // namespace

std::optional<CameraFit> fit_camera(std::span<const ColourSamples> frames, FitFreedom model) {
  ColourSamples pooled;
  for (const ColourSamples& frame : frames) {
    pooled.insert(pooled.end(), frame.begin(), frame.end());
  }
  if (pooled.size() < (model == FitFreedom::full ? min_samples : min_samples / 3)) {
    return std::nullopt;
  }
  constexpr std::size_t overview_size = 1000;
  const ColourSamples overview = subsample(pooled, overview_size);
  const Rgb white_balance = estimate_gain(overview).value_or(FrameGain{}).gain;
  std::vector<Rgb> colours;
  for (const ColourSample& sample : overview) {
    colours.push_back(sample.source);
  }
  const SharedTerms shared_terms(colours, white_balance);
  Fitter fitter(frames, white_balance, shared_terms,
                model == FitFreedom::full ? Freedom{} : Freedom{0.1, 0.01, 0.01, 0.1});

  // The tolerance narrows slowly, so that a rare colour that needs a large shift is learnt before
  // it can be taken for an outlier.
  const int rough = std::max(1, static_cast<int>(pooled.size() / 1500));
  fitter.improve(0.3F, rough);
  fitter.improve(0.14F, rough);
  fitter.improve(0.06F, 1, model == FitFreedom::full ? Stage::choose_freedom : Stage::keep_freedom);
  fitter.improve(0.05F, rough);
  fitter.improve(0.03F, 1);
  return fitter.result();
}

}  // namespace stereofuse
