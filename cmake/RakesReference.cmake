# The target `doxygen`: Doxygen turns the comments in include/ into reference/index.html.

# A function, so that Doxygen's settings stay inside it.
function(rakes_add_reference)
  set(DOXYGEN_HTML_OUTPUT reference)
  set(DOXYGEN_HAVE_DOT NO)
  set(DOXYGEN_QUIET YES)
  set(DOXYGEN_JAVADOC_AUTOBRIEF YES)
  set(DOXYGEN_SORT_MEMBER_DOCS NO)
  # Files are named as a program includes them, and not by where the checkout lies.
  set(DOXYGEN_STRIP_FROM_PATH "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}")
  set(DOXYGEN_STRIP_FROM_INC_PATH "${PROJECT_SOURCE_DIR}/include")
  set(DOXYGEN_EXCLUDE_SYMBOLS Teuchos)
  doxygen_add_docs(doxygen "${PROJECT_SOURCE_DIR}/include"
                   "${PROJECT_SOURCE_DIR}/cmake/reference.dox"
                   COMMENT "Writing ${PROJECT_BINARY_DIR}/reference/index.html")
endfunction()

find_package(Doxygen QUIET)
if(DOXYGEN_FOUND)
  rakes_add_reference()
else()
  message(STATUS "Doxygen was not found, so there is no target `doxygen`")
endif()

if(RAKES_BUILD_TESTS)
  add_test(NAME docs_reference COMMAND bash "${PROJECT_SOURCE_DIR}/tests/docs/reference_test.sh"
                                       "${DOXYGEN_EXECUTABLE}" "${PROJECT_BINARY_DIR}")
  set_tests_properties(docs_reference PROPERTIES SKIP_RETURN_CODE 77)
endif()
