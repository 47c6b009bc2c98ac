// What helps a new user: `init`, `check`, the manual page and the completions.
#include <cmath>
#include <set>
#include <sstream>
#include <string>

#include "support/program.hpp"
#include "support/scratch_folder.hpp"

BOOST_AUTO_TEST_SUITE(help_test)

using namespace lindley::test;

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}
using Names = std::set<std::string>;

const std::string share = LINDLEY_SOURCES "/apps/lindley/share/";

Names first_words(const std::string& text) {
  Names names;
  std::istringstream lines(text);
  for (std::string word, rest; lines >> word; std::getline(lines, rest)) names.insert(word);
  return names;
}

Names options_in(const std::string& text) {
  Names names;
  for (auto at = text.find("--"); at != std::string::npos; at = text.find("--", at + 2)) {
    const auto end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", at);
    if (end > at + 2 && text[at + 2] != '-') names.insert(text.substr(at, end - at));
  }
  return names;
}

/// A help text up to its examples.
std::string help_on(const Arguments& command) {
  const std::string text = run(command + Arguments{"--help"}).out;
  return text.substr(0, text.find("Examples:"));
}

Names commands() {
  const std::string help = help_on({});
  Names names = first_words(help.substr(help.find("Subcommands:")));
  names.erase("Subcommands:");
  return names;
}

/// What Bash offers for the last of these words.
Names completions(const Arguments& words) {
  const std::string script =
      R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lindley; printf '%s\n' "${COMPREPLY[@]}")";
  return first_words(
      Process(Arguments{"-c", script, share + "lindley.bash", LINDLEY_PROGRAM} + words, "bash")
          .finish()
          .out);
}

BOOST_AUTO_TEST_CASE(init_writes_any_shipped_study_and_check_accepts_it) {
  const Names shipped = first_words(run({"init", "--list"}).out);
  BOOST_TEST(shipped.size() >= 13U);
  BOOST_TEST(completions({"init", "--from", ""}) == shipped);
  ScratchFolder folder;
  for (const std::string& name : shipped) {
    BOOST_TEST_INFO_SCOPE(name);
    BOOST_TEST(run({"init", folder / name, "--from", name}).status == 0);
    BOOST_TEST(file_text(folder / name) == file_text(study(name)));
    BOOST_TEST(file_text(folder / name).starts_with("# "));
    BOOST_TEST(run_json({"check", folder / name}).at("warnings").empty());
  }
}

BOOST_AUTO_TEST_CASE(init_replaces_nothing_unasked_and_quotes_its_advice) {
  ScratchFolder folder;
  const std::string path = folder.write("it's; mine", "mine");
  BOOST_TEST(run({"init", path}).status == 2);
  BOOST_TEST(file_text(path) == "mine");
  check_holds(run({"init", path, "--force"}).out, "lindley check '" + folder / "it'\\''s; mine'");
  BOOST_TEST(file_text(path) == file_text(study("starter")));
  check_holds(run({"init", folder / "new", "--from", "warfrin"}).err, "did you mean warfarin?");
}

BOOST_AUTO_TEST_CASE(each_option_in_the_starter_works_once_its_mark_is_taken_away) {
  std::string text = replaced(file_text(study("starter")), "compartments = 1", "compartments = 2");
  for (const char* key :
       {"Q =", "V2 =", "F =", "lag =", "[[correlation", "between =", "rho =", "dur =", "ii =",
        "addl =", "ss =", "lloq =", "min_gap =", "grid =", "fixed =", "allowed =", "focus ="}) {
    check_holds(text, std::string("\n# ") + key);
    text = replaced(text, std::string("\n# ") + key, std::string("\n") + key);
  }
  ScratchFolder folder;
  BOOST_TEST(run_json({"check", folder.write("s.toml", text)}).at("warnings").empty());
}

BOOST_AUTO_TEST_CASE(check_gives_the_typical_curve) {
  const Json result = run_json({"check", study("ryan"), "--times", "9,0.5"});
  for (const std::size_t j : {0, 1}) {
    const double time = result.at("times").at(j);
    BOOST_TEST(result.at("typical").at(j).get<double>() ==
                   20 / 0.9 * (std::exp(-0.1 * time) - std::exp(-time)),
               boost::test_tools::tolerance(1e-12));
  }
  check_holds(run({"check", study("warfarin-lloq")}).out, "below the lloq");
  const Finished doubtful = run({"check", study("starter"), "--set", "parameters.V.cv=0.3",
                                 "--times", "1,2", "--set", "design.min_gap=30"});
  BOOST_TEST(doubtful.status == 0);
  check_holds(doubtful.err, "warning: --set: parameters.V.cv = 0.3: is read as 0.3%");
  check_holds(doubtful.err, "optimize and sweep would refuse this");
}

BOOST_AUTO_TEST_CASE(the_manuals_and_the_completions_know_just_the_real_options) {
  BOOST_TEST(commands().size() >= 8U);
  BOOST_TEST(completions({""}) == commands());
  Names all = options_in(help_on({}));
  const std::string man_page = replaced(file_text(share + "lindley.1"), "\\-", "-");
  for (const std::string& command : commands()) {
    const Names own = options_in(help_on({command}));
    all.insert(own.begin(), own.end());
    BOOST_TEST(completions({command, "--"}) == own, "lindley.bash differs for " << command);
    check_holds(man_page, ".B " + command + "\n");
  }
  BOOST_TEST(options_in(man_page) == all, boost::test_tools::per_element());
  BOOST_TEST(options_in(file_text(LINDLEY_SOURCES "/docs/command-line.md")) == all,
             boost::test_tools::per_element());
}

BOOST_AUTO_TEST_SUITE_END()
