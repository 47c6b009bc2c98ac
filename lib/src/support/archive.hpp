// State as a flat list of numbers. A class names its fields once, in a member
//
//   void archive(Archive& archive) { archive(field_, other_field_); }
//
// which serves both to store them and to restore them. Whole numbers are exact up to 2^53.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "lindley/error.hpp"

namespace lindley::detail {

class Archive {
 public:
  static Archive storing(std::vector<double>& numbers) { return {&numbers, {}}; }
  static Archive restoring(std::span<const double> numbers) { return {nullptr, numbers}; }

  /// Throws CheckpointError if the numbers run out.
  void operator()(auto&... fields) { (transfer(fields), ...); }

  /// Throws CheckpointError if numbers are left over.
  void finish() const { expect(unread_.empty()); }

 private:
  Archive(std::vector<double>* stored, std::span<const double> unread)
      : stored_(stored), unread_(unread) {}

  static void expect(bool fits) {
    if (!fits) throw CheckpointError("the checkpoint does not fit this search");
  }

  void transfer(double& number) {
    if (stored_ != nullptr) return stored_->push_back(number);
    expect(!unread_.empty());
    number = unread_.front();
    unread_ = unread_.subspan(1);
  }

  template <class T>
  void transfer(T& field) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      auto number = static_cast<double>(static_cast<long long>(field));
      transfer(number);
      expect(number >= 0 && number < 0x1p63);
      field = static_cast<T>(static_cast<long long>(number));
    } else {
      field.archive(*this);
    }
  }

  template <class T>
  void transfer(std::optional<T>& field) {
    bool present = field.has_value();
    transfer(present);
    field = present ? std::optional(field.value_or(T{})) : std::nullopt;
    if (present) transfer(*field);
  }

  template <class T>
  void transfer(std::vector<T>& fields) {
    std::size_t size = fields.size();
    transfer(size);
    expect(stored_ != nullptr || size <= unread_.size());
    fields.resize(size);
    for (T& field : fields) transfer(field);
  }

  std::vector<double>* stored_;
  std::span<const double> unread_;
};

}  // namespace lindley::detail
