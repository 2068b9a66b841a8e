# Builds against an installed batten or, with -DBATTEN_GIT=URL, fetches and builds batten too.
cmake_minimum_required(VERSION 3.20)
project(find_beam C)

if(BATTEN_GIT)
  include(FetchContent)
  FetchContent_Declare(batten GIT_REPOSITORY ${BATTEN_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(batten)
else()
  find_package(batten 1 REQUIRED)
endif()

add_executable(find_beam find_beam.c)
target_link_libraries(find_beam PRIVATE batten::batten)
