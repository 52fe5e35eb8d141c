#include <gtest/gtest.h>

#include <opencv2/core/utility.hpp>

int main(int argc, char** argv) {
  // As every job does. Some of OpenCV's results depend on its thread count, and ThreadSanitizer
  // cannot see how it waits for its threads.
  cv::setNumThreads(1);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
