// What users stored with a release must open in every later one. tests/stored has a folder for each
// release that changed a format. Its files are never regenerated.
#include <filesystem>

#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(stored_test)

using namespace lindley::test;

/// Each is the path, without its extension, of a study, its result.json and a checkpoint of it.
std::vector<std::string> stored_runs() {
  std::vector<std::string> runs;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(LINDLEY_SOURCES "/tests/stored")) {
    std::filesystem::path path = entry.path();
    if (path.extension() == ".toml") runs.push_back(path.replace_extension());
  }
  BOOST_REQUIRE(runs.size() >= 2U);
  return runs;
}

/// A later engine may draw other samples, but must keep every key and find the same gain.
void check_agrees(const Json& now, const Json& then) {
  for (const auto& item : then.items()) BOOST_TEST(now.contains(item.key()), item.key());
  BOOST_TEST(now.at("study") == then.at("study"));
  check_estimate(now.at("eig"),
                 std::hypot(now.at("eig_se").get<double>(), then.at("eig_se").get<double>()),
                 then.at("eig"), 0);
}

BOOST_AUTO_TEST_CASE(studies_results_and_checkpoints_still_open) {
  for (const std::string& stored : stored_runs()) {
    BOOST_TEST_INFO_SCOPE(stored);
    ScratchFolder folder;
    const auto result_of = [&](const Arguments& command, const std::string& remark) {
      const Finished finished = run(command + Arguments{"--out", folder / "out"});
      BOOST_TEST_REQUIRE(finished.status == 0, finished.err);
      check_holds(finished.err, remark);
      return Json::parse(file_text(folder / "out/result.json"));
    };
    const Json then = Json::parse(file_text(stored + ".json"));
    check_agrees(result_of({"repeat", stored + ".json"}, stored + ".json"), then);

    const std::string checkpoint =
        folder.write("run.checkpoint", file_text(stored + ".checkpoint"));
    const Arguments resume{"optimize", stored + ".toml", "--checkpoint", checkpoint, "--resume"};
    const Json resumed = result_of(resume, "resumed from");
    check_agrees(resumed, then);
    // A search on an older solver's numbers begins again from its best design, and so is shorter.
    if (stored.ends_with("0.1/equations")) {
      BOOST_TEST(resumed.at("iterations") < then.at("iterations"));
    } else {
      BOOST_TEST(resumed.at("iterations") == then.at("iterations"));
    }
    BOOST_TEST(result_of(resume, "resumed from").at("eig") == resumed.at("eig"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
