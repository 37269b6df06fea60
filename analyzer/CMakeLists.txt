pkg_check_modules(ANALYZER_LIBRARIES REQUIRED IMPORTED_TARGET glib-2.0>=2.68 jansson libpcap zlib)

add_library(analyzer STATIC
  analysis.c
  index.c
  moment.c
  nearest.c
  text_file.c
  time_text.c
)
target_compile_definitions(analyzer PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(analyzer PUBLIC dissector PkgConfig::ANALYZER_LIBRARIES)

add_subdirectory(capture)
add_unit_tests(analyzer dissector.helpers)
if(CUNIT_FOUND)
  target_compile_definitions(analyzer.helpers PRIVATE
    PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endif()
add_subdirectory(routing)
add_subdirectory(network)
add_subdirectory(audit)
add_subdirectory(history)
add_subdirectory(questions)
add_subdirectory(report)
add_subdirectory(cli)
add_subdirectory(drawing)
add_subdirectory(live)
add_subdirectory(wireshark)
