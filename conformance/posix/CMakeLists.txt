add_library(posix STATIC system.c)
target_link_libraries(posix PUBLIC analyzer)
