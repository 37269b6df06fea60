cmake_minimum_required(VERSION 3.18)
project(rspfscope VERSION 0.1.0 LANGUAGES C)

option(RSPFSCOPE_WERROR "Treat compiler warnings as errors" OFF)
option(RSPFSCOPE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RSPFSCOPE_REQUIRE_ALL "Fail, instead of skipping a part whose libraries are absent" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(PkgConfig REQUIRED)
include(cmake/Compiler.cmake)
include(cmake/Testing.cmake)

add_subdirectory(dissector)
add_subdirectory(dissector/wireshark)
add_subdirectory(specs)
add_subdirectory(analyzer)
