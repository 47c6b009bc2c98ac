// Studies as people type and save them.
#include <string>
#include <variant>

#include "output/echo.hpp"
#include "read/read.hpp"
#include "study/read/saving.hpp"
#include "support/program.hpp"
#include "support/scratch_folder.hpp"
#include "text/numerals.hpp"
#include "text/text_file.hpp"

BOOST_AUTO_TEST_SUITE(saved_test)

using namespace lindley;
using namespace lindley::study_impl;
using namespace lindley::test;

/// Words between bars may be in any case, and numbers between angles may be in quotes.
const std::string pattern =
    "|title| = \"Caf\xE9ine 2024\"\n"
    "[|model|]\n|compartments| = <1>\n|absorption| = \"|first-order|\"\n\n"
    "[|parameters|]  # \xB1 30%\n|CL| = { |median| = <0.15>, |cv| = <27> }\n"
    "|V| = { |median| = <8>, |omega| = <0.123> }\n|ka| = <1.5>\n"
    "[[|correlation|]]\n|between| = [\"|CL|\", \"|V|\"]\n|rho| = <-0.5>\n"
    "[[|dose|]]\n|amt| = <70>\n|ii| = <12>\n|ss| = <true>\n|addl| = <9>\n|cmt| = <1>\n"
    "[|error|]\n|proportional_sd| = <0.1>\n|additive_sd| = <5e-1>\n"
    "[|design|]\n|window| = [<0>, <120>]\n|times| = [<1>, <6.5>, <120>]\n"
    "[|goal|]\n|focus| = [\"|CL|\"]\n[|units|]\n|concentration| = \"\xB5g/L\"\n";

std::string typed(Chance* chance) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] != '|' && pattern[at] != '<') {
      text += pattern[at];
      continue;
    }
    const std::size_t end = pattern.find_first_of("|>", at + 1);
    const std::string word = pattern.substr(at + 1, end - at - 1);
    if (chance == nullptr) {
      text += word;
    } else if (pattern[at] == '|') {
      text += chance->in_any_case(word);
    } else {
      text += chance->among({word, '"' + word + '"', "' " + word + "\xA0'"});
    }
    at = end;
  }
  return text;
}

Protocol read_saved(const std::string& bytes, const std::vector<Override>& changes = {}) {
  return read_study(parse_document(decode(bytes, "s.toml").text, "s.toml", changes), Use::search);
}

std::string edited(const std::string& from, const std::string& to) {
  std::string text = typed(nullptr);
  return text.replace(text.find(from), from.size(), to);
}

BOOST_AUTO_TEST_CASE(any_way_to_type_and_save_a_study_gives_the_same_study) {
  const Protocol clean = read_saved(typed(nullptr));
  BOOST_TEST(clean.title == "Caféine 2024");
  BOOST_TEST(clean.units.concentration == "µg/L");
  check_holds(echo(clean), "CL   log-normal, median 0.15, omega 0.265 (CV 27.0%)");
  Chance chance(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = typed(&chance);
    BOOST_TEST_INFO_SCOPE(text);
    const Protocol study = read_saved(chance.saved(text));
    BOOST_TEST(echo(study) == echo(clean));
    BOOST_TEST(study.design.times == clean.design.times);
    BOOST_TEST(study.doubts.empty());
  }
}

BOOST_AUTO_TEST_CASE(a_damaged_study_is_read_or_refused) {
  Chance chance(2);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    try {
      echo(read_saved(chance.damaged(chance.saved(typed(&chance)))));
    } catch (const InputError&) {
      ++refused;
    }
  }
  BOOST_TEST((refused > 1000 && refused < 2000));
}

BOOST_AUTO_TEST_CASE(a_guessed_encoding_is_said_and_other_formats_are_named) {
  const TextFile guessed = decode("5 \x80 \x96", "f");
  BOOST_TEST(guessed.text == "5 € –");
  check_holds(guessed.doubts.at(0), "f: is not UTF-8, and was read as Windows-1252");
  BOOST_TEST(decode("5 € –", "f").doubts.empty());
  BOOST_TEST(decode(std::string("\xFF\xFE\0\0a\0\0\0", 8), "f").text == "a");
  check_refused([] { decode("PK\3\4", "f.xlsx"); }, "f.xlsx: is an Excel or Word file");
  check_refused([] { decode("\xFF\xFEx", "f"); }, "is not text in UTF-16LE");
  check_refused([] { decode(std::string(9, '\0'), "f"); }, "is not text");
}

BOOST_AUTO_TEST_CASE(a_percentage_is_the_number_that_one_would_type) {
  const Protocol study = read_saved(typed(nullptr), {{"parameters.CL.cv", "27 %"},
                                                     {"parameters.V.omega", "12.3%"},
                                                     {"error.proportional_sd", "10%"}});
  BOOST_TEST(echo(study) == echo(read_saved(typed(nullptr))));
  BOOST_TEST(std::get<LogNormal>(study.parameters.uncertain.at(1).marginal).log_sd == 0.123);
  check_refused([] { read_saved(edited("70", "'70%'")); }, "must be a number, not a percentage");
}

BOOST_AUTO_TEST_CASE(a_spread_on_the_wrong_scale_earns_a_warning) {
  const auto doubts = [](const std::string& from, const std::string& to) {
    const Protocol study = read_saved(edited(from, to));
    return study.doubts.empty() ? "" : study.doubts.front();
  };
  check_holds(doubts("27", "0.3"),
              "s.toml:7: parameters.CL.cv = 0.3: is read as 0.3%; write 30 for 30%");
  check_holds(doubts("0.123", "30"), "omega = 30: is read as 3000%; write 0.3 for 30%");
  check_holds(doubts("sd = 0.1", "sd = 10"), "is read as 1000%; write 0.1 for 10%");
  check_holds(doubts("omega = 0.123", "omega2 = 25"), "an SD of 500%; for 25%, write 0.0625");
  check_holds(doubts("sd = 0.1", "variance = 1"), "is a variance, and is read as an SD of 100%");
  check_holds(doubts("1, 6.5, 120", "0,5, 6,5, 120"), "is read as 5 whole numbers");
  BOOST_TEST(doubts("27", "'0.3%'").empty());
  BOOST_TEST(doubts("1, 6.5, 120", "1,6,120").empty());
}

BOOST_AUTO_TEST_CASE(what_is_ambiguous_or_not_toml_is_refused_with_its_cure) {
  const auto check = [](const std::string& from, const std::string& to, const std::string& cure) {
    check_refused([&] { read_saved(edited(from, to)); }, cure);
  };
  check("70", "'1,000'", "could mark decimals or thousands");
  check("70", "70,5", "amt = 70,5\nWrite a decimal point");
  check("70", "70 mg", "without its unit");
  check("70", ".5", "a digit on both sides");
  check("27", "27%", "Put a percentage in quotes");
  check("true", "TRUE", "in lower case");
  check("\"first-order\"",
        "\x93"
        "first-order\x94",
        "straight quotes");
  check("[0, 120]", "c(0, 120)", "square brackets");
  check("amt = 70", "amt = 70\nAMT = 7",
        "s.toml:15: dose[1].amt = 7: is given twice, also at s.toml:14");
  check("amt", "ATM", "did you mean amt?");
}

BOOST_AUTO_TEST_CASE(names_in_equations_keep_their_case) {
  const Protocol study = read_saved(
      "Title = '2024'\n[Model]\nObserve = 'v * t + V + x'\n[MODEL.Define]\nx = '1e3'\n"
      "[Parameters]\nv = {Mean = 1, SD = 1}\nV = 2\n[Error]\nadditive_sd = 1\n"
      "[Design]\nwindow = [0, 1]\nTimes = [1]\n",
      {{"DESIGN.Samples", "2"}, {"parameters.V", "3"}});
  BOOST_TEST(study.title == "2024");
  BOOST_TEST(study.parameters.uncertain.at(0).name == "v");
  BOOST_TEST(study.parameters.known.at(0).value == 3);
  BOOST_TEST(study.design.times.size() == 2U);
}

BOOST_AUTO_TEST_CASE(a_change_to_one_name_leaves_its_twin_in_the_other_case_alone) {
  const Override initial{"model.initial", "{A = 1}"};
  const Entry document = parse_document(
      "[model]\nobserve = 'a + A'\n[parameters]\nK = 3\n", "s.toml",
      std::vector<Override>{initial, {"model.initial.a", "2"}, {"parameters.k", "4"}});
  BOOST_TEST(document.at("model").at("initial").at("A").number == 1);
  BOOST_TEST(document.at("model").at("initial").at("a").number == 2);
  BOOST_TEST(document.at("parameters").at("K").number == 3);
  BOOST_TEST(document.at("parameters").at("k").number == 4);
}

BOOST_AUTO_TEST_CASE(numbers_may_be_grouped_only_in_thousands) {
  const auto with_comma = [](const char* text) {
    return formatted_number(text, DecimalMark::comma).value_or(-1);
  };
  BOOST_TEST(with_comma("1.234.567,5") == 1234567.5);
  BOOST_TEST(with_comma("-1 234") == -1234);
  BOOST_TEST(with_comma("+,5E1") == 5);
  BOOST_TEST(formatted_number("1'250.5", DecimalMark::point).value_or(-1) == 1250.5);
  for (const char* text :
       {"0.500", "1.5", "12.34,5", "1,2,3", "1 2", "inf", "nan", "1e999", "", "+-1", "5h"}) {
    BOOST_TEST(with_comma(text) == -1, text);
  }
}

BOOST_AUTO_TEST_CASE(input_past_a_limit_is_refused) {
  const auto with_lines = [](const std::string& before, int count, const auto& line) {
    std::string lines;
    for (int i = 0; i < count; ++i) lines += line(std::to_string(i));
    return edited(before, lines + before);
  };
  const auto dose = [](const std::string&) { return "[[dose]]\namt = 1\n"; };
  BOOST_TEST(read_saved(with_lines("[error]", 9999, dose)).doses.size() == 10'000U);
  check_refused([&] { read_saved(with_lines("[error]", 10'000, dose)); }, "at most 10000 doses");
  const auto known = [](const std::string& i) { return "p" + i + " = 1\n"; };
  check_refused([&] { read_saved(with_lines("ka =", 1000, known)); }, "and 1000 in all");
  const auto uncertain = [](const std::string& i) { return "p" + i + " = {min = 0, max = 1}\n"; };
  check_refused([&] { read_saved(with_lines("ka =", 99, uncertain)); }, "at most 100 uncertain");
  const auto time = [](const std::string&) { return "1, "; };
  check_refused([&] { read_saved(with_lines("6.5", 9998, time)); }, "from 1 to 10000 times");
  const auto step = [](const std::string&) { return "a."; };
  check_refused([&] { read_saved(with_lines("amt", 400'000, step)); }, "s.toml:14");

  ScratchFolder folder;
  const std::string large = folder.write("large.toml", std::string((1U << 20U) + 1, '#'));
  check_refused([&] { read_document(large); }, "must not be larger than 1 MiB");
}

BOOST_AUTO_TEST_CASE(only_real_nesting_is_too_deep) {
  const auto repeated = [](const std::string& part, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += part;
    return text;
  };
  const std::string key = repeated("a.", 200'000) + "a";
  const std::string in_small_steps =
      repeated("{" + repeated("a.", 90) + "a = [\n", 120) + repeated("]}", 120);
  for (const std::string& value :
       {R"({"\"".)" + key + " = 1}", R"({x = """'""", )" + key + " = 1}", in_small_steps}) {
    check_refused([&] { parse_document("\nx = " + value, "s.toml"); },
                  (value == in_small_steps ? "s.toml:3" : "s.toml:2") +  // where it passes 100
                      std::string(": keys, tables and lists must be nested at most 100 deep"));
    check_refused(
        [&] {
          changed({}, std::vector<Override>{{"x", value}});
        },
        "--set: keys, tables and lists must be nested at most 100 deep");
  }
  check_refused([&] { parse_document("[" + key + "]\n?", "s.toml"); }, "s.toml:2: not valid TOML");
  BOOST_TEST(parse_document("x = '''\n" + key + "'''", "s.toml").at("x").text == key);
}

BOOST_AUTO_TEST_SUITE_END()
