# Gives find_package(stereofuse) the target stereofuse::stereofuse.
block(SCOPE_FOR VARIABLES)
  include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
endblock()
include(${CMAKE_CURRENT_LIST_DIR}/stereofuse-targets.cmake)
