target_sources(analyzer PRIVATE
  atlas.c
  comparison.c
  diagnosis.c
  difference.c
  pasted_routes.c
  weak_points.c
  what_if.c
)

add_unit_tests(analyzer.helpers)
