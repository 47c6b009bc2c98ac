#include "files/atomic_file.hpp"

#include <fstream>
#include <string>
#include <system_error>

#include <boost/test/unit_test.hpp>

#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(atomic_file_test)

using namespace lindley::test;
using lindley::app::write_atomically;

BOOST_AUTO_TEST_CASE(a_file_is_replaced_whole_and_never_rewritten) {
  ScratchFolder folder;
  const std::string path = folder.write("file", "old");
  std::ifstream reader(path);
  write_atomically(path, "new");
  std::string seen;
  reader >> seen;
  BOOST_TEST(seen == "old");
  BOOST_TEST(file_text(path) == "new");
  BOOST_CHECK_THROW(write_atomically(folder / "", "x"), std::system_error);
  BOOST_TEST(folder.listing() == "file ");
}

BOOST_AUTO_TEST_SUITE_END()
