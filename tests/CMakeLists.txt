find_package(GTest REQUIRED)

add_subdirectory(dense)
if(RAKES_DENSE_ONLY)
  return()
endif()

include(RakesTesting)
add_subdirectory(support)
foreach(layer IN ITEMS frontal space shifted claim krylov certificate poles checkpoint analysis search api gauntlet adapters io fuzz flow cli docs package)
  add_subdirectory(${layer})
endforeach()
add_subdirectory(lint)
add_subdirectory(release)
