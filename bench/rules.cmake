# Each bench/NAME.c is a program, build/bench_NAME.
if(BATTEN_BENCH)
  file(GLOB bench_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
  foreach(source IN LISTS bench_sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench_${name} ${source})
    target_link_libraries(bench_${name} PRIVATE batten_core)
  endforeach()

  # SISL is a peer that may be missing.
  find_library(BATTEN_SISL sisl)
  if(BATTEN_SISL)
    target_compile_definitions(bench_splines PRIVATE BT_HAVE_SISL)
    target_link_libraries(bench_splines PRIVATE ${BATTEN_SISL})
  endif()
endif()
