rakes_add_serial_test(NAME pole_rule SOURCES rule_test.cpp)
