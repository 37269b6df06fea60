# embed_file(TARGET NAME FILE): gives the target `extern const char NAME[]`, the file's text.
# The build runs this same file as a script to write the C source.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ ${INPUT} octets HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," octets "${octets}")
  file(WRITE ${OUTPUT} "extern const char ${NAME}[];\nconst char ${NAME}[] = {${octets}0};\n")
  return()
endif()

function(embed_file target name file)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  add_custom_command(OUTPUT ${source} DEPENDS ${file}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${CMAKE_CURRENT_SOURCE_DIR}/${file}
            -DOUTPUT=${source} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  target_sources(${target} PRIVATE ${source})
endfunction()
