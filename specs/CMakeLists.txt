# Tests of the requirements catalogue. Other tests link specs.helpers to look its ids up.
pkg_check_modules(YAML IMPORTED_TARGET yaml-0.1)
if(NOT YAML_FOUND)
  skip_part("the tests of the requirements catalogue" "libyaml is not installed (libyaml-dev)")
  return()
endif()

add_unit_tests(dissector.helpers PkgConfig::YAML)
