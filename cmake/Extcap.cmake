# find_extcap_folder(VARIABLE PREFIX FALLBACK): Wireshark's extcap folder, relative to its prefix.
# Releases differ in where that is, and only tshark knows.
function(find_extcap_folder variable prefix fallback)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env --unset=WIRESHARK_EXTCAP_DIR tshark -G folders
    OUTPUT_VARIABLE folders ERROR_QUIET)
  if("\n${folders}" MATCHES "\n(Global )?Extcap path:[ \t]*(/[^\n]*)")
    file(RELATIVE_PATH folder ${prefix} ${CMAKE_MATCH_2})
  else()
    set(folder ${fallback})
    message(STATUS "tshark does not name its extcap folder, so ${folder} is assumed")
  endif()
  set(${variable} ${folder} PARENT_SCOPE)
endfunction()
