target_sources(analyzer PRIVATE
  chronicle.c
  list_changes.c
  route_changes.c
  spread.c
)
