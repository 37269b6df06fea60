# Every install rule. The components, programs and wireshark, are the two Debian packages.
include(GNUInstallDirs)
include(${PROJECT_SOURCE_DIR}/cmake/Extcap.cmake)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(source ${PROJECT_SOURCE_DIR})

# Builds what is installed, and no tests.
add_custom_target(installable)

foreach(program rspfscope rspfcert rspfref)
  if(TARGET ${program})
    add_dependencies(installable ${program})
    install(TARGETS ${program} RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
    configure_file(man/${program}.1 ${program}.1 @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    # bash-completion loads a file by the name of the command.
    install(FILES completion.bash RENAME ${program}
      DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  endif()
endforeach()

if(TARGET rspfcert)
  # Not DATADIR: rspfcert looks beside its own folder, so that an installation can be moved.
  get_filename_component(bundle ${CMAKE_INSTALL_BINDIR} DIRECTORY)
  string(JOIN / bundle ${bundle} share/rspfscope)
  install(DIRECTORY ${source}/conformance/vectors ${source}/conformance/profiles
    DESTINATION ${bundle} FILES_MATCHING PATTERN *.yaml)
  install(FILES ${source}/specs/requirements.yaml DESTINATION ${bundle})
endif()

# The pages keep their places, for the links between them. They name any other file in plain text.
install(FILES ${source}/README.md ${source}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${source}/docs ${source}/specs DESTINATION ${CMAKE_INSTALL_DOCDIR}
  FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN *.yaml PATTERN tests EXCLUDE)
install(FILES ${source}/traces/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/traces)
install(FILES rspfscope-monitor.service DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(FILES ${source}/traces/jnos/diamond/capture.pcap RENAME diamond.pcap
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(FILES ${source}/traces/faults/horizon-grows.pcap
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

if(TARGET rspf)
  # Wireshark's own layout, and not LIBDIR, so that it finds these under its own prefix whichever
  # prefix the build was configured for.
  file(RELATIVE_PATH libraries ${WIRESHARK_PREFIX} ${WIRESHARK_LIBDIR})
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" release ${WIRESHARK_VERSION})
  set(RSPFSCOPE_EXTCAP_DIR "" CACHE STRING
    "Wireshark's extcap folder, absolute or under the prefix; if empty, tshark is asked")
  set(extcaps ${RSPFSCOPE_EXTCAP_DIR})
  if(NOT extcaps)
    find_extcap_folder(extcaps ${WIRESHARK_PREFIX} ${libraries}/wireshark/extcap)
  endif()

  add_dependencies(installable rspf)
  install(TARGETS rspf LIBRARY COMPONENT wireshark
    DESTINATION ${libraries}/wireshark/plugins/${release}/epan)
  install(TARGETS rspfscope RUNTIME COMPONENT wireshark DESTINATION ${extcaps})
  install(DIRECTORY ${source}/dissector/wireshark/profile/ COMPONENT wireshark
    DESTINATION ${CMAKE_INSTALL_DATADIR}/wireshark/profiles/RSPF)
endif()

# Nobody installs a sanitized build, and a stock tshark cannot load its plugin.
if(CUNIT_FOUND AND TARGET rspf AND TARGET rspfcert AND NOT RSPFSCOPE_SANITIZE)
  add_unit_tests(analyzer.helpers)
  target_compile_definitions(packaging.helpers PUBLIC
    BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${source}" CMAKE="${CMAKE_COMMAND}")
  add_dependencies(packaging.helpers installable)
  set_tests_properties(packaging.installed packaging.manuals PROPERTIES LABELS package)
  # It certifies the reference router, which fails if it gets too little of the processor.
  set_tests_properties(packaging.installed PROPERTIES RUN_SERIAL ON)
endif()
