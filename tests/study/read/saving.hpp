// The ways in which people's programs save a text, written without the program's own decoder.
#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "lindley/error.hpp"

namespace lindley::test {

class Chance {
 public:
  explicit Chance(unsigned seed) : bits_(seed) {}

  std::size_t below(std::size_t count) { return bits_() % count; }
  bool coin() { return below(2) == 0; }
  std::string among(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  std::string in_any_case(std::string word) {
    for (char& letter : word) {
      if ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z' && coin()) letter ^= 0x20;
    }
    return word;
  }

  /// `latin` has a byte for each character, as in ISO 8859-1.
  std::string saved(std::string_view latin) {
    const std::string line_end = among({"\n", "\r\n", "\r"});
    std::string text;
    for (const char letter : latin) text += letter == '\n' ? line_end : std::string(1, letter);

    const std::size_t encoding = below(4);
    if (encoding == 3) return text;  // Windows-1252
    std::string bytes = coin() ? "" : std::vector{"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}[encoding];
    for (const char letter : text) {
      const auto code = static_cast<unsigned char>(letter);
      if (encoding > 0) {
        bytes += encoding == 1 ? std::string{letter, '\0'} : std::string{'\0', letter};
      } else if (code < 0x80) {
        bytes += letter;
      } else {
        bytes += {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
      }
    }
    return bytes;
  }

  std::string damaged(std::string bytes) {
    for (std::size_t wounds = 1 + below(4); wounds > 0 && !bytes.empty(); --wounds) {
      const std::string insert = among({"", "\"", ",", ";", "\n", "-", ".", "%", "1e999", "#", " ",
                                        "\t", std::string(1, static_cast<char>(below(256))),
                                        bytes.substr(below(bytes.size()), 20)});
      bytes.replace(below(bytes.size()), below(3), insert);
    }
    return bytes;
  }

 private:
  std::mt19937 bits_;
};

void check_refused(const auto& attempt, const std::string& expected) {
  std::string message = "no refusal";
  try {
    attempt();
  } catch (const InputError& error) {
    message = error.what();
  }
  BOOST_TEST(message.find(expected) != std::string::npos,
             "expected '" << expected << "', got '" << message << "'");
}

}  // namespace lindley::test
