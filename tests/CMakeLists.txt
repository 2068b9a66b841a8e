pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS test_*.c support/*.c)
add_executable(batten_tests ${test_sources})
target_link_libraries(batten_tests PRIVATE batten_core PkgConfig::CRITERION)
target_compile_definitions(batten_tests PRIVATE BT_PROGRAM="$<TARGET_FILE:batten>" BT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                BT_BUILD_DIR="${PROJECT_BINARY_DIR}")
set_target_properties(batten_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(batten_tests batten)
