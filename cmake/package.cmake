set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The stereofuse maintainers")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_policy.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Turns footage from two cameras into one 3D video that TVs and players detect.
Holds the program and its C++ library. Only the library needs the suggested
packages.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(REGEX MATCH "^[0-9]+" filters_major ${STEREOFUSE_FILTERS_VERSION})
set(CPACK_DEBIAN_PACKAGE_DEPENDS libavfilter${filters_major})

file(READ packages.txt packages)
string(REGEX MATCH "# Libraries\n([^#]*)" packages "${packages}")
string(STRIP "${CMAKE_MATCH_1}" packages)
string(REPLACE "\n" ", " CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake\npkgconf\n${packages}")

include(CPack)
