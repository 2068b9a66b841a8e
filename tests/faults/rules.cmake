# The program again, with allocations that fail on request.
if(BATTEN_TESTS)
  add_executable(batten_starved ${commands} ${CMAKE_CURRENT_LIST_DIR}/starve.c)
  target_link_libraries(batten_starved PRIVATE batten_core)
  foreach(function malloc calloc realloc aligned_alloc bt_alloc bt_reserve bt_copy bt_grow bt_format)
    target_link_options(batten_starved PRIVATE LINKER:--wrap=${function})
  endforeach()
  add_dependencies(batten_tests batten_starved)
endif()
