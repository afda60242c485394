rakes_add_test(NAME claim SOURCES audit_test.cpp clusters_test.cpp)
