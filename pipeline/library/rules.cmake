# libbatten: the public header and its calls, with all else hidden inside.
include(GNUInstallDirs)
configure_file(${PROJECT_SOURCE_DIR}/pipeline/batten.h ${PROJECT_BINARY_DIR}/include/batten.h COPYONLY)

add_library(batten_library SHARED ${CMAKE_CURRENT_LIST_DIR}/batten.c)
add_library(batten::batten ALIAS batten_library)
target_link_libraries(batten_library PRIVATE batten_core)
target_link_options(batten_library PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
target_include_directories(batten_library INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(batten_library PROPERTIES OUTPUT_NAME batten EXPORT_NAME batten VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR})

if(BATTEN_TESTS)
  add_executable(batten_example ${CMAKE_CURRENT_LIST_DIR}/examples/find_beam.c)
  target_link_libraries(batten_example PRIVATE batten::batten batten_settings)
  add_dependencies(batten_tests batten_library batten_example)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
