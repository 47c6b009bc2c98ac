#include "text/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>
#include <utility>

#include <fmt/format.h>
#include <iconv.h>

#include "lindley/error.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view first_bytes;
  const char* meaning;
};

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr std::array byte_order_marks{
    Signature{"\xEF\xBB\xBF", "UTF-8"}, Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"},
    Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Signature{"\xFF\xFE", "UTF-16LE"},
    Signature{"\xFE\xFF", "UTF-16BE"}};

constexpr std::array other_formats{Signature{"PK\3\4", "an Excel or Word file, or a ZIP archive"},
                                   Signature{"\xD0\xCF\x11\xE0", "an Excel or Word file"},
                                   Signature{"{\\rtf", "rich text"},
                                   Signature{"\x1F\x8B", "compressed"}, Signature{"%PDF", "a PDF"}};

const Signature* signature_of(std::string_view bytes, const auto& signatures) {
  const auto found = std::ranges::find_if(
      signatures, [bytes](const Signature& it) { return bytes.starts_with(it.first_bytes); });
  return found == signatures.end() ? nullptr : &*found;
}

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// For bytes with no mark. Most characters of a study or a table are ASCII, which in UTF-16 have a
/// zero byte on one side.
const char* likely_encoding(std::string_view bytes) {
  const std::size_t zero = bytes.find('\0');
  if (zero == bytes.npos) return "UTF-8";
  return zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string with_plain_spacing(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> substitutes{
      {{"\r\r\n", "\n"},  // a CRLF that was written in text mode
       {"\r\n", "\n"},
       {"\r", "\n"},
       {"\u00A0", " "},  // the spaces that never break
       {"\u202F", " "},
       {"\u200B", ""},  // and those with no width
       {"\uFEFF", ""}}};
  for (const auto& [from, to] : substitutes) text = replaced(text, from, to);
  if (text.ends_with('\x1A')) text.pop_back();  // the end of a file under DOS
  return text;
}

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

[[noreturn]] void refuse_unreadable(const std::string& path) {
  const char* cause = std::strerror(errno);
  throw InputError(path + ": cannot be read: " + cause);
}

}  // namespace

bool is_utf8(std::string_view bytes) { return to_utf8(std::string(bytes), "UTF-8").has_value(); }

std::string read_bytes(const std::string& path, std::size_t most_mebibytes) {
  const std::unique_ptr<std::FILE, Close> file(std::fopen(path.c_str(), "rb"));
  if (!file) refuse_unreadable(path);
  std::string bytes;
  std::array<char, 1U << 16U> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    if (bytes.append(chunk.data(), size).size() > most_mebibytes << 20U) {
      throw InputError(fmt::format("{}: must not be larger than {} MiB", path, most_mebibytes));
    }
  }
  if (std::ferror(file.get()) != 0) refuse_unreadable(path);
  return bytes;
}

TextFile decode(std::string_view bytes, const std::string& name) {
  if (const Signature* format = signature_of(bytes, other_formats)) {
    throw InputError(
        fmt::format("{}: is {}; save it as plain text, or a table as CSV", name, format->meaning));
  }
  const Signature* mark = signature_of(bytes, byte_order_marks);
  const char* encoding = mark != nullptr ? mark->meaning : likely_encoding(bytes);
  TextFile file{name, ""};
  std::optional<std::string> text = to_utf8(std::string(bytes), encoding);
  if (!text && mark == nullptr) {
    text = to_utf8(std::string(bytes), "WINDOWS-1252");
    file.doubts.push_back(name +
                          ": is not UTF-8, and was read as Windows-1252; if a title or a unit "
                          "looks wrong, save the file as UTF-8");
  }
  if (!text || text->find('\0') != text->npos) {
    throw InputError(fmt::format("{}: is not text in {}; save it as UTF-8", name,
                                 mark != nullptr ? encoding : "UTF-8, UTF-16 or Windows-1252"));
  }
  file.text = with_plain_spacing(*std::move(text));
  return file;
}

TextFile read_text_file(const std::string& path, std::size_t most_mebibytes) {
  return decode(read_bytes(path, most_mebibytes), path);
}

}  // namespace lindley::study_impl
