add_library(posix STATIC failure.c)
target_link_libraries(posix PUBLIC analyzer)
