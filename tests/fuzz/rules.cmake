# The libFuzzer program, which tests/fuzz/run builds with clang.
option(BATTEN_FUZZ "Build the fuzzer (needs clang and BATTEN_SANITIZE)" OFF)
if(BATTEN_FUZZ)
  target_compile_options(batten_core PRIVATE -g -fsanitize=fuzzer-no-link)
  add_executable(fuzzer ${CMAKE_CURRENT_LIST_DIR}/fuzz.c)
  target_link_libraries(fuzzer PRIVATE batten_core -fsanitize=fuzzer)
elseif(BATTEN_TESTS)
  # Compiled with the tests, so that it keeps up with the readers and is linted.
  add_library(fuzz_targets OBJECT ${CMAKE_CURRENT_LIST_DIR}/fuzz.c)
  target_link_libraries(fuzz_targets PRIVATE batten_settings)
endif()
