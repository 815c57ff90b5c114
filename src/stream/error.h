#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace fairdraw {

// A failure that the user can mend. It reaches R as a condition of class fairdraw_error_<kind>.
// The message gives the problem and then the remedy.
class Error : public std::runtime_error {
 public:
  // `kind` and `argument` must be string literals.
  Error(const char* kind, const std::string& message, const char* argument = "")
      : std::runtime_error(message), kind_(kind), argument_(argument) {}

  const char* kind() const { return kind_; }
  // The argument that is at fault, if one is named.
  const char* argument() const { return argument_; }

 private:
  const char* kind_;
  const char* argument_;
};

inline Error internal_error(const std::string& fault) {
  return {"internal", "Internal error: " + fault +
                          ".\nThis is a bug in fairdraw, and no fault of yours. Please report it."};
}

// For what the package's own code has promised.
inline void ensure(bool holds, const char* file = __builtin_FILE(),
                   std::uint32_t line = __builtin_LINE()) {
  if (holds) return;
  throw internal_error(std::string("a check failed in ") + file + ", line " + std::to_string(line));
}

inline Error damaged_state(const std::string& fault) {
  return {"state", "The generator's state is damaged: " + fault +
                       ".\nRestore a saved copy, or start again from a seed."};
}

inline Error later_format(const std::string& format) {
  return {"state", "The generator's state has format " + format +
                       ", which is from a later fairdraw.\nUpdate the package to read it."};
}

}  // namespace fairdraw
