add_compile_options(
  -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wformat=2 -Wundef -Wvla
  -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wdouble-promotion)
if(RSPFSCOPE_WERROR)
  add_compile_options(-Werror)
endif()
if(RSPFSCOPE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # As on ARM, so that the tests run with both signs of char.
  add_compile_options(-funsigned-char)
endif()
if(RSPFSCOPE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -Wno-cast-qual) # Clang flags a macro of GLib
endif()

# optimise_across_files(PROGRAM LIBRARY...): link-time optimisation for one program. The libraries
# keep their ordinary code too, so that the many test programs link quickly.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT CMAKE_BUILD_TYPE STREQUAL Debug)
  set(RSPFSCOPE_LTO ON)
  add_link_options($<IF:$<BOOL:$<TARGET_PROPERTY:ACROSS_FILES>>,-flto=auto,-fno-lto>)
endif()
function(optimise_across_files program)
  if(RSPFSCOPE_LTO)
    foreach(target ${ARGV})
      target_compile_options(${target} PRIVATE -flto -ffat-lto-objects)
    endforeach()
    set_target_properties(${program} PROPERTIES ACROSS_FILES ON)
  endif()
endfunction()

# Says that an optional part is left out, which `./run test` does not allow.
function(skip_part part reason)
  if(RSPFSCOPE_REQUIRE_ALL)
    message(FATAL_ERROR "Cannot build ${part}: ${reason}")
  endif()
  message(STATUS "Skipping ${part}: ${reason}")
endfunction()

# add_source_folders(TARGET FOLDER...): compiles every C file in and below these, but the tests.
function(add_source_folders target)
  list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/tests/")
  target_sources(${target} PRIVATE ${sources})
endfunction()
