pkg_check_modules(WIRESHARK IMPORTED_TARGET wireshark>=4.0)
if(NOT WIRESHARK_FOUND)
  skip_part("the Wireshark plugin" "Wireshark's headers are not installed (libwireshark-dev and libglib2.0-dev)")
  return()
endif()

add_library(rspf MODULE
  bulletins.c carriers.c fields.c plugin.c radio.c reassembly.c rspf.c statistics.c tree.c)
target_compile_definitions(rspf PRIVATE _GNU_SOURCE RSPFSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(rspf PRIVATE dissector PkgConfig::WIRESHARK)
set_target_properties(rspf PROPERTIES
  PREFIX "" C_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugin)
