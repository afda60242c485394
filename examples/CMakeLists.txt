add_subdirectory(dense)
if(RAKES_DENSE_ONLY)
  return()
endif()
