target_sources(analyzer PRIVATE
  clock.c
  feed.c
  feed_axudp.c
  feed_interface.c
  feed_serial.c
  feed_tcp.c
  keeper.c
  lookup.c
  outlet.c
  recorder.c
  replay.c
  resume.c
  source.c
  watch.c
)
target_link_libraries(analyzer PUBLIC pthread)

add_unit_tests(analyzer.helpers m)
if(CUNIT_FOUND)
  add_dependencies(analyzer.live.helpers rspfscope)
endif()
