# CPack runs this on the staged files: Debian wants manual pages compressed, and a copyright file.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
execute_process(COMMAND gzip -9n ${share}/man/man1/stereofuse.1 COMMAND_ERROR_IS_FATAL ANY)
file(WRITE ${share}/doc/stereofuse/copyright "\
Copyright the stereofuse maintainers.

You may share and change stereofuse under version 3 or any later version of the
GNU General Public License. Version 3 is in /usr/share/common-licenses/GPL-3.
")
