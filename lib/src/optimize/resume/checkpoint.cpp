#include "optimize/resume/checkpoint.hpp"

#include <array>
#include <charconv>

#include <boost/crc.hpp>

#include "lindley/error.hpp"

namespace lindley::detail {
namespace {

constexpr std::string_view signature = "lindley checkpoint ";
constexpr std::string_view format_version = "2";

std::string last_line_for(std::string_view body) {
  boost::crc_32_type crc;
  crc.process_bytes(body.data(), body.size());
  return "end " + std::to_string(crc.checksum()) + "\n";
}

/// Takes the text up to `separator`, and that too, off the front.
std::string_view cut_off(std::string_view& text, char separator) {
  const std::string_view front = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), front.size() + 1));
  return front;
}

Record read_record(std::string_view line) {
  Record record{std::string(cut_off(line, ' '))};
  while (!line.empty()) {
    const std::string_view word = cut_off(line, ' ');
    const char* const end = word.data() + word.size();
    if (word.empty() || std::from_chars(word.data(), end, record.numbers.emplace_back()).ptr != end)
      throw CheckpointError("the checkpoint has text in place of a number in " + record.name);
  }
  return record;
}

}  // namespace

std::string write_checkpoint(std::span<const Record> records) {
  std::string text = std::string(signature).append(format_version) + '\n';
  for (const auto& [name, numbers] : records) {
    text += name;
    for (const double number : numbers) {
      std::array<char, 32> digits{};  // the shortest that read back as the same bits
      text += ' ';
      text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
    }
    text += '\n';
  }
  return text + last_line_for(text);
}

StoredRecords read_checkpoint(std::string_view text) {
  if (!text.starts_with(signature) && !signature.starts_with(text))
    throw CheckpointError("this is no checkpoint: it must begin with \"lindley checkpoint\"");
  std::string_view body = text.substr(0, text.rfind("\nend ") + 1);
  if (body.empty() || text.substr(body.size()) != last_line_for(body))
    throw CheckpointError("the checkpoint is cut off or damaged: its checksum is missing or wrong");

  const std::string_view version = cut_off(body, '\n').substr(signature.size());
  if (version != "1" && version != format_version) {
    throw CheckpointError("the checkpoint has format " + std::string(version) +
                          ", but this version reads only formats 1 to " +
                          std::string(format_version));
  }
  StoredRecords stored{version.front() - '0', {}};
  while (!body.empty()) stored.records.push_back(read_record(cut_off(body, '\n')));
  return stored;
}

}  // namespace lindley::detail
