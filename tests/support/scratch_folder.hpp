#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>
#include <stdexcept>
#include <string>

namespace lindley::test {

inline std::string file_text(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// A folder that lasts as long as a test.
class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "lindley-test-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

  /// Returns the file's path.
  // NOLINTNEXTLINE(readability-make-member-function-const): it changes the folder
  std::string write(const std::string& name, const std::string& bytes) {
    std::ofstream(*this / name, std::ios::binary) << bytes;
    return *this / name;
  }

  /// The names in one of its folders, in order and with a space after each.
  [[nodiscard]] std::string listing(const std::string& folder = "") const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(*this / folder)) {
      names.insert(entry.path().filename());
    }
    std::string text;
    for (const std::string& name : names) text += name + " ";
    return text;
  }

 private:
  std::string path_;
};

}  // namespace lindley::test
