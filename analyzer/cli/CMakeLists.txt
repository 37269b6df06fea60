add_executable(rspfscope audit.c command.c decode.c main.c options.c tables.c)
target_compile_definitions(rspfscope PRIVATE RSPFSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(rspfscope PRIVATE analyzer)

add_unit_tests(analyzer.helpers)
