pkg_check_modules(CURSES REQUIRED IMPORTED_TARGET ncursesw)

add_executable(rspfscope
  audit.c
  command.c
  compare.c
  dashboard.c
  dashboard_panes.c
  decode.c
  drawings.c
  extcap.c
  history.c
  main.c
  monitor.c
  monitor_options.c
  monitor_output.c
  monitor_sources.c
  monitor_streams.c
  options.c
  path.c
  progress.c
  question_options.c
  suppose.c
  tables.c
)
target_compile_definitions(rspfscope PRIVATE RSPFSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(rspfscope PRIVATE analyzer PkgConfig::CURSES)

add_unit_tests(analyzer.helpers)
