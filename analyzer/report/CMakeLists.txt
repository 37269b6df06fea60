target_sources(analyzer PRIVATE
  decode_fields.c
  decode_json.c
  decode_line.c
  events.c
  findings.c
  json.c
  lsdb.c
  markup.c
  program.c
  report.c
  routes.c
  summary.c
  table.c
  text.c
)
