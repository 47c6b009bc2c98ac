#define BOOST_TEST_MODULE lindley
#include <boost/test/unit_test.hpp>
