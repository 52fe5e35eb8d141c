#pragma once

#include <array>

#include "core/colour/lab.hpp"
#include "core/fields/enum_names.hpp"
#include "core/image/geometry.hpp"

namespace stereofuse {

/// The maker changed its pigments in November 2014.
enum class CheckerEdition { before_2014, since_2014 };

constexpr auto enum_names(CheckerEdition /*unused*/) {
  using enum CheckerEdition;
  return std::to_array<EnumName<CheckerEdition>>(
      {{before_2014, "before-2014"}, {since_2014, "since-2014"}});
}

constexpr Size colour_checker_grid{6, 4};

/// The 24-patch ColorChecker under D50, dark skin first, as X-Rite publishes it.
constexpr std::array<Lab, 24> colour_checker_lab(CheckerEdition edition) {
  if (edition == CheckerEdition::before_2014) {
    return {{{37.99F, 13.56F, 14.06F},  {65.71F, 18.13F, 17.81F},  {49.93F, -4.88F, -21.92F},
             {43.14F, -13.10F, 21.91F}, {55.11F, 8.84F, -25.40F},  {70.72F, -33.40F, -0.20F},
             {62.66F, 36.07F, 57.10F},  {40.02F, 10.41F, -45.96F}, {51.12F, 48.24F, 16.25F},
             {30.33F, 22.98F, -21.59F}, {72.53F, -23.71F, 57.26F}, {71.94F, 19.36F, 67.86F},
             {28.78F, 14.18F, -50.30F}, {55.26F, -38.34F, 31.37F}, {42.10F, 53.38F, 28.19F},
             {81.73F, 4.04F, 79.82F},   {51.94F, 49.99F, -14.57F}, {51.04F, -28.63F, -28.64F},
             {96.54F, -0.43F, 1.19F},   {81.26F, -0.64F, -0.34F},  {66.77F, -0.73F, -0.50F},
             {50.87F, -0.15F, -0.27F},  {35.66F, -0.42F, -1.23F},  {20.46F, -0.08F, -0.97F}}};
  }
  return {{{37.54F, 14.37F, 14.92F},  {64.66F, 19.27F, 17.50F},  {49.32F, -3.82F, -22.54F},
           {43.46F, -12.74F, 22.72F}, {54.94F, 9.61F, -24.79F},  {70.48F, -32.26F, -0.37F},
           {62.73F, 35.83F, 56.50F},  {39.43F, 10.75F, -45.17F}, {50.57F, 48.64F, 16.67F},
           {30.10F, 22.54F, -20.87F}, {71.77F, -24.13F, 58.19F}, {71.51F, 18.24F, 67.37F},
           {28.37F, 15.42F, -49.80F}, {54.38F, -39.72F, 32.27F}, {42.43F, 51.05F, 28.62F},
           {81.80F, 2.67F, 80.41F},   {50.63F, 51.28F, -14.12F}, {49.57F, -29.71F, -28.32F},
           {95.19F, -1.03F, 2.93F},   {81.29F, -0.57F, 0.44F},   {66.89F, -0.75F, -0.06F},
           {50.76F, -0.13F, 0.14F},   {35.63F, -0.46F, -0.48F},  {20.64F, 0.07F, -0.46F}}};
}

}  // namespace stereofuse
