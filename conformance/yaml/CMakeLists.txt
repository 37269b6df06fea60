add_library(documents STATIC document.c node.c words.c)
target_link_libraries(documents PUBLIC analyzer PkgConfig::CONFORMANCE_LIBRARIES m)

add_unit_tests(documents analyzer.helpers)
