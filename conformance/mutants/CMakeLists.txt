pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0)

# The router's logic once more, fit for a module. Each mutant is one changed file linked with this.
file(GLOB logic CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/conformance/router/logic/*.c
  ${PROJECT_SOURCE_DIR}/analyzer/protocols/rspf/routing/*.c)
list(FILTER logic EXCLUDE REGEX "/config\\.c$")
add_library(router_module STATIC EXCLUDE_FROM_ALL router_entry.c ${logic}
  ${PROJECT_SOURCE_DIR}/analyzer/view/routes.c ${PROJECT_SOURCE_DIR}/analyzer/base/index.c)
set_target_properties(router_module PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(router_module PRIVATE _GNU_SOURCE)
target_link_libraries(router_module PRIVATE dissector PkgConfig::GLIB)

add_executable(rspfmutate EXCLUDE_FROM_ALL campaign.c main.c mutations.c noise.c replay.c survivors.c
  trial.c virtual_host.c virtual_run.c)
target_link_libraries(rspfmutate PRIVATE harness router_logic ${CMAKE_DL_LIBS})
target_link_options(rspfmutate PRIVATE LINKER:--wrap=g_get_monotonic_time,--wrap=poll,--wrap=fsync)
add_dependencies(rspfmutate router_module)

string(JOIN " " compiler ${CMAKE_C_COMPILER} -std=c11 -shared -fPIC -fno-lto -s -pipe -D_GNU_SOURCE
  -Werror=implicit-function-declaration "'-I${PROJECT_SOURCE_DIR}'" ${GLIB_CFLAGS})
string(JOIN " " libraries -u router_entry "'$<TARGET_FILE:router_module>'" "'$<TARGET_FILE:dissector>'"
  ${GLIB_LDFLAGS})
target_compile_definitions(rspfmutate PRIVATE
  MUTANT_COMPILER="${compiler}" MUTANT_LIBRARIES="${libraries}")
