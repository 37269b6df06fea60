add_library(harness STATIC)
add_source_folders(harness script medium run verdict explore)
embed_file(harness certificate_css verdict/certificate.css)
target_compile_definitions(harness PUBLIC RSPFSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(harness PUBLIC documents posix)

add_executable(rspfcert)
add_source_folders(rspfcert cli)
target_link_libraries(rspfcert PRIVATE harness)

# The build tree has the same layout as an installation.
set(share ${PROJECT_BINARY_DIR}/share/rspfscope)
file(MAKE_DIRECTORY ${share})
foreach(path conformance/vectors conformance/profiles specs/requirements.yaml)
  get_filename_component(name ${path} NAME)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${path} ${share}/${name} SYMBOLIC)
endforeach()

add_unit_tests(harness analyzer.helpers)
if(CUNIT_FOUND)
  add_executable(ax25_gateway tests/gateway/main.c)
  target_link_libraries(ax25_gateway PRIVATE harness)

  # The linker diverts each function that the faulty router defines a wrapper for.
  file(GLOB faulty_sources CONFIGURE_DEPENDS tests/faulty/*.c)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${faulty_sources})
  add_executable(faulty_router ${faulty_sources})
  target_link_libraries(faulty_router PRIVATE router_host)
  foreach(source ${faulty_sources})
    file(STRINGS ${source} wrappers REGEX "^WRAP\\(")
    list(TRANSFORM wrappers REPLACE "^WRAP\\([^,]*, ([a-z_]+),.*" "LINKER:--wrap=\\1")
    target_link_options(faulty_router PRIVATE ${wrappers})
  endforeach()

  file(GLOB run_tests CONFIGURE_DEPENDS tests/runs/*.c)
  add_executable(conformance.harness.runs ${run_tests})
  target_link_libraries(conformance.harness.runs PRIVATE conformance.harness.helpers)
  add_test(NAME conformance.harness.runs WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tests/runs/side-by-side $<TARGET_FILE:conformance.harness.runs>)
  get_test_property(conformance.harness.suite ENVIRONMENT environment)
  set_tests_properties(conformance.harness.runs PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)

  # These judge a router by real time, so other tests must not take the processors from it.
  set_tests_properties(conformance.harness.faults conformance.harness.runs conformance.harness.suite
    PROPERTIES RUN_SERIAL ON)

  set_target_properties(ax25_gateway faulty_router conformance.harness.runs PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_definitions(conformance.harness.helpers PUBLIC
    TEST_PROGRAMS="${PROJECT_BINARY_DIR}/tests")
  add_dependencies(conformance.harness.helpers ax25_gateway faulty_router rspfcert rspfref rspfscope)
endif()
