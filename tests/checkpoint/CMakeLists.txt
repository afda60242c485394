set_source_files_properties(checkpoint_test.cpp PROPERTIES COMPILE_DEFINITIONS
  "RAKES_CHECKPOINTS=\"${PROJECT_SOURCE_DIR}/tests/fuzz/inputs/checkpoint\"")

rakes_add_test(NAME checkpoint SOURCES checkpoint_lock_test.cpp checkpoint_test.cpp
  LIBRARIES rakes_io_test_files RANKS 1 2)
