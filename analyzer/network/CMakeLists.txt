target_sources(analyzer PRIVATE
  adjacency.c
  assume.c
  beliefs.c
  forget.c
  identity.c
  interval.c
  name.c
  network.c
  ports.c
  reach.c
  restart.c
  room.c
  router.c
  snapshot.c
  statements.c
  updates.c
  versions.c
)

add_unit_tests(analyzer.helpers)
