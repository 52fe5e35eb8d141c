#pragma once

#include <map>
#include <memory>
#include <typeindex>

namespace stereofuse {

/// Holds at most one value of each type, so that stages can pass on results that the engine does
/// not know. Copies share the values.
class Slots {
 public:
  template <typename Value>
  Value& put(Value value) {
    const auto held = std::make_shared<Value>(std::move(value));
    values_[typeid(Value)] = held;
    return *held;
  }

  /// Null where there is none.
  template <typename Value>
  [[nodiscard]] std::shared_ptr<Value> find() const {
    const auto found = values_.find(typeid(Value));
    return found == values_.end() ? nullptr : std::static_pointer_cast<Value>(found->second);
  }

  /// A default value where there is none.
  template <typename Value>
  [[nodiscard]] const Value& get() const {
    static const Value absent{};
    const std::shared_ptr<Value> value = find<Value>();
    return value ? *value : absent;
  }

 private:
  std::map<std::type_index, std::shared_ptr<void>> values_;
};

}  // namespace stereofuse
