function(stereofuse_set_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    # Options are structs with defaults in place, filled in by designated initialisers.
    -Wno-missing-field-initializers
    # GCC 12 reports overlap inside std::string's own operator+.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${STEREOFUSE_WERROR}>:-Werror>)
endfunction()

# Makes stereofuse_<name> from every source file below the calling folder.
function(stereofuse_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(stereofuse_${name} STATIC ${sources})
  set_target_properties(stereofuse_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(stereofuse_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  stereofuse_set_warnings(stereofuse_${name})
endfunction()

# Compiles the bytes of a file into a target, as stereofuse::embedded::<name>.
function(stereofuse_embed target name file)
  cmake_path(ABSOLUTE_PATH file)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${source} DEPENDS ${file} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DFILE=${file} -DNAME=${name} -DSOURCE=${source} -P ${script})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
  target_sources(${target} PRIVATE ${source})
endfunction()
