add_library(simulator STATIC radio.c scenario.c simulation.c)
target_link_libraries(simulator PUBLIC router_logic)

add_executable(rspfsim main.c)
target_link_libraries(rspfsim PRIVATE simulator)

add_unit_tests(simulator analyzer.helpers)
if(CUNIT_FOUND)
  add_dependencies(conformance.simulator.hostile rspfscope)
endif()
