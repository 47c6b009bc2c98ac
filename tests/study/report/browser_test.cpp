// The reports as Chromium lays them out, at the widths of a desktop and of a phone.
#include <algorithm>
#include <map>
#include <string>

#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(browser_test)

using namespace lindley::test;

const std::string hostile = "</title><script>console.error(1)</script><b x='\"&amp;";

/// It has each fault that the inspector looks for.
const std::string faulty_page =
    "<body style='width: 2000px'><script>console.error('planted')</script>"
    "<svg viewBox='0 0 100 100' width='100'><text y='20'>one</text><text y='22'>two</text>"
    "<text x='95' y='60'>edge</text><text y='90' font-size='4'>nan</text></svg>";

const std::map<std::string, Arguments> reports{
    {"replicates", {"optimize", study("ryan"), "--tolerance", "0.003", "--set", "error.lloq=3"}},
    {"single", {"optimize", study("warfarin"), "--tolerance", "0.02", "--set", "design.samples=1"}},
    {"crowded",
     {"optimize", study("ryan"), "--tolerance", "0.05", "--set", "design.samples=150", "--set",
      "design.min_gap=0.1", "--set", "method.iterations=8", "--set", "method.starts=1"}},
    {"troughs",
     {"optimize", study("infusion-steady-state"), "--tolerance", "0.02", "--set",
      "dose=[{amt={min=100, max=900}, ii=12, addl=9}]", "--set", "design.window=[0, 130]", "--set",
      "units.time=h"}},
    {"formula", {"optimize", study("emax"), "--tolerance", "0.05"}},
    {"equations", {"evaluate", study("indirect-response"), "--samples", "100", "--gradient"}},
    {"compare",
     {"compare", study("warfarin-lloq"), "--samples", "200", "--times", "1,1,1,60", "--times",
      "2,2,3,3,4,4,5,5"}},
    {"sweep", {"sweep", study("ryan"), "--to", "6"}},
    {"diagnose", {"diagnose", study("ryan"), "--samples", "60"}},
    {"hostile",
     {"evaluate", study("warfarin"), "--samples", "100", "--set", "title=" + hostile, "--set",
      "units={time='</svg><script>', amount='<img src=x>', concentration='<i>'}"}}};

BOOST_AUTO_TEST_CASE(every_kind_of_report_is_legible_and_silent) {
  ScratchFolder folder;
  folder.write("faulty.html", faulty_page);
  std::string address =
      "file://" +
      folder.write("inspector.html",
                   file_text(LINDLEY_SOURCES "/tests/study/report/inspector.html")) +
      "#faulty.html";
  for (const auto& [name, command] : reports) {
    run_json(command + Arguments{"--out", folder / name});
    address += "," + name + "/report.html";
  }
  // Its sandbox does not start for root, or in most containers. No host name resolves.
  const Finished browser =
      Process({"--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
               "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
               "--enable-logging=stderr", "--user-data-dir=" + folder / "profile", "--dump-dom",
               address},
              LINDLEY_BROWSER)
          .finish();
  const std::size_t begin = browser.out.find("<pre>{");
  BOOST_TEST_REQUIRE(begin != std::string::npos, browser.err);
  const Json seen =
      Json::parse(browser.out.substr(begin + 5, browser.out.find("</pre>") - begin - 5));

  for (const char* fault :
       {"two overlaps one", "edge is cut off", "too small", "sideways", "SCRIPT", "not finite"}) {
    check_holds(seen.at("faulty.html").at(0).at("faults").dump(), fault);
  }
  check_holds(browser.err, "planted");
  for (auto at = browser.err.find(":CONSOLE"); at != std::string::npos;
       at = browser.err.find(":CONSOLE", at + 1)) {
    check_holds(browser.err.substr(at, browser.err.find('\n', at) - at), "planted");
  }

  for (const std::size_t width : {0, 1}) {
    const auto page = [&](const std::string& name) {
      return seen.at(name + "/report.html").at(width);
    };
    for (const auto& report : reports) {
      BOOST_TEST_INFO_SCOPE(report.first << (width == 0 ? " on a desktop" : " on a phone"));
      BOOST_TEST(page(report.first).at("faults").dump() == "[]");
      check_holds(page(report.first).at("labels").dump(), "Logarithmic scale");
    }
    BOOST_TEST(page("hostile").at("title") == hostile);
    BOOST_TEST(page("hostile").at("heading") == hostile);
    check_holds(page("hostile").at("labels").dump(), "(</svg><script>)");

    const Json replicates = page("replicates");
    check_holds(replicates.at("sections").at(0), "The schedule: 15 samples");
    check_holds(replicates.at("labels").dump(), "limit of quantification");
    const Json labels = page("compare").at("labels");
    BOOST_TEST(std::count(labels.begin(), labels.end(), "×3") >= 1);
    BOOST_TEST(replicates.at("labels").dump().find("\"×") != std::string::npos);
  }
}

BOOST_AUTO_TEST_SUITE_END()
