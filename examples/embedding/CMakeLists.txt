add_library(brusselator STATIC brusselator.cpp)
rakes_internal_target(brusselator)
target_include_directories(brusselator PUBLIC .)
rakes_unoptimised(brusselator)
target_link_libraries(brusselator PUBLIC rakes::rakes)

set(leading_pair "0\\.19078.*2\\.02605")
rakes_add_example(NAME parameters SOURCES parameters.cpp LIBRARIES brusselator
                  ARGUMENTS "${CMAKE_CURRENT_SOURCE_DIR}/options.xml"
                  PRINTS "${leading_pair}.*rakes: solves")
string(REPEAT "Leading value: .${leading_pair}.*" 5 five_times)
rakes_add_example(NAME extending SOURCES extending.cpp LIBRARIES brusselator PRINTS "${five_times}")
# The gain and the growth are those of a dense singular value decomposition.
set(verdicts "Stable\\..*Unstable, with the eigenvalue .${leading_pair}")
rakes_add_example(NAME tour SOURCES tour.cpp LIBRARIES brusselator
                  PRINTS "${verdicts}.*Onset at 5\\.1184.*Gain 13\\.33.*Growth 9\\.93")

if(TARGET rakes::anasazi)
  rakes_add_example(NAME anasazi SOURCES anasazi.cpp LIBRARIES brusselator rakes::anasazi
                    PRINTS "${leading_pair}.*Certified")
endif()

rakes_find_trilinos(trilinos_stratimikos Stratimikos)
if(TARGET rakes::loca AND TARGET trilinos_stratimikos)
  target_sources(brusselator PRIVATE brusselator_model.cpp)
  add_library(brusselator_model INTERFACE)
  target_link_libraries(brusselator_model INTERFACE brusselator rakes::loca trilinos_stratimikos)
  rakes_add_example(NAME loca SOURCES loca.cpp LIBRARIES brusselator_model
                    PRINTS "Hopf point at b = 5\\.1184")
endif()
