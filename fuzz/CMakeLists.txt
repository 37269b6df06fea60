# Each other C file here is a libFuzzer target. docs/development.md says how to run them.
add_library(fuzz_support OBJECT EXCLUDE_FROM_ALL support.c)
target_link_libraries(fuzz_support PUBLIC analyzer)

add_custom_target(fuzzers)
foreach(name agwpe containers kiss links logs pipeline profiles routes rspf vectors)
  add_executable(fuzz_${name} ${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support harness router_logic)
  # Other builds only describe the targets, so that clang-tidy finds their flags.
  if(RSPFSCOPE_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
  else()
    set_target_properties(fuzz_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()
