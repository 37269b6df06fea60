add_library(drawing STATIC
  dot.c
  film.c
  graphviz.c
  layout.c
  milestones.c
  page.c
  replay.c
  topology.c
  track.c
  verdict.c
)
embed_file(drawing page_html page/page.html)
embed_file(drawing page_css page/page.css)
foreach(script film viewport map tables main)
  embed_file(drawing page_${script}_js page/${script}.js)
endforeach()
target_link_libraries(drawing PUBLIC analyzer m)
target_link_libraries(rspfscope PRIVATE drawing)

add_unit_tests(drawing analyzer.helpers)
