add_library(router_logic STATIC
  logic/adjacency.c
  logic/config.c
  logic/end_nodes.c
  logic/flood.c
  logic/hints.c
  logic/journal.c
  logic/neighbours.c
  logic/origin.c
  logic/reach.c
  logic/router.c
  logic/routes.c
  logic/state.c
  logic/stations.c
  logic/transmit.c
)
target_link_libraries(router_logic PUBLIC documents)

add_library(router_host STATIC
  host/command.c
  host/daemon.c
  host/interfaces.c
  host/kernel_routes.c
  host/port.c
  host/settings.c
)
target_compile_definitions(router_host PRIVATE RSPFSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(router_host PUBLIC posix router_logic)

add_executable(rspfref main.c)
target_link_libraries(rspfref PRIVATE router_host)

add_unit_tests(router_host analyzer.helpers)
if(CUNIT_FOUND)
  target_compile_definitions(conformance.router.helpers PRIVATE RSPFREF="$<TARGET_FILE:rspfref>")
  add_dependencies(conformance.router.helpers rspfref rspfscope)
endif()
