add_subdirectory(dense)
if(NOT RAKES_DENSE_ONLY)
  add_subdirectory(sparse)
endif()
