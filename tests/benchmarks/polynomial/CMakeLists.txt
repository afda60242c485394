find_package(fmt REQUIRED)
find_package(MPI REQUIRED COMPONENTS CXX)

# ../sparse has looked for the two builds of SLEPc.
foreach(scalar real complex)
  if(TARGET bench_slepc_${scalar})
    add_executable(bench_pep_${scalar} pep.cpp)
    target_link_libraries(bench_pep_${scalar} PRIVATE ${SLEPC_${scalar}_LIBRARY}
                          ${PETSC_${scalar}_LIBRARY} fmt::fmt MPI::MPI_CXX)
    target_include_directories(bench_pep_${scalar} SYSTEM PRIVATE
                               ${SLEPC_${scalar}_INCLUDE} ${PETSC_${scalar}_INCLUDE})
    rakes_internal_target(bench_pep_${scalar})
  endif()
endforeach()
