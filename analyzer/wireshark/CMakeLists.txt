# The plugin's tests live here because they hold it against the analyzer.
if(NOT TARGET rspf OR NOT CUNIT_FOUND)
  return()
endif()

add_unit_tests(analyzer.helpers analyzer.capture.helpers)
start_early(analyzer.wireshark.recordings analyzer.wireshark.traces analyzer.wireshark.features)

# tshark can load a sanitized plugin only if the sanitizer's runtime is loaded first.
set(preload "")
if(RSPFSCOPE_SANITIZE)
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
    OUTPUT_VARIABLE preload OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
target_compile_definitions(analyzer.wireshark.helpers PRIVATE
  PLUGIN_FILE="$<TARGET_FILE:rspf>" SANITIZER_RUNTIME="${preload}")
add_dependencies(analyzer.wireshark.helpers rspf)
