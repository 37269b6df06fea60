# Bytes to structs and back. This library needs libc only.
add_library(dissector STATIC
  link/agwpe.c
  link/arp.c
  link/ax25.c
  link/callsign.c
  link/checksum.c
  link/ethernet.c
  link/history.c
  link/ipv4.c
  link/kiss.c
  link/netrom.c
  link/transport.c
  link/tunnels.c
  rspf/bulletin.c
  rspf/check.c
  rspf/dialect.c
  rspf/envelope.c
  rspf/history.c
  rspf/packet.c
  rspf/problem.c
  rspf/procedures.c
  rspf/reassembly.c
)
target_include_directories(dissector PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(dissector PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)

add_unit_tests(dissector PkgConfig::CUNIT)
