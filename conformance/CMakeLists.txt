pkg_check_modules(CONFORMANCE_LIBRARIES IMPORTED_TARGET yaml-0.1 libmnl)
if(NOT CONFORMANCE_LIBRARIES_FOUND)
  skip_part("rspfcert and rspfref" "libyaml or libmnl is not installed (libyaml-dev, libmnl-dev)")
  return()
endif()

add_subdirectory(posix)
add_subdirectory(yaml)
add_subdirectory(router)
add_subdirectory(harness)
add_subdirectory(simulator)
add_subdirectory(mutants)

add_unit_tests(conformance.harness.helpers)
