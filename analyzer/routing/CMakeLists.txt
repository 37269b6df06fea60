target_sources(analyzer PRIVATE
  bulletin.c
  flooding.c
  holding.c
  pool_use.c
  routes.c
  spf.c
)

add_unit_tests(analyzer.helpers)
