target_sources(analyzer PRIVATE
  adjacency_rules.c
  audit.c
  channel_rules.c
  clearing.c
  finding.c
  flooding_rules.c
  forwarding_rules.c
  origin_rules.c
  packet_rules.c
  relay_rules.c
  route_rules.c
  rule.c
  witness.c
)

if(TARGET specs.helpers)
  add_unit_tests(analyzer.helpers specs.helpers)
endif()
