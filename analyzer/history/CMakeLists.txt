target_sources(analyzer PRIVATE
  chronicle.c
  route_changes.c
  spread.c
)
