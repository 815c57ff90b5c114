#include "algorithms/csv/values.h"

#include <algorithm>
#include <initializer_list>

namespace fairdraw::csv {

static_assert(kPoint << 2 == kPointOrGroup && kComma << 2 == kCommaOrGroup);

Traits traits_of_word(std::string_view text) {
  const auto is_one_of = [text](std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), text) != words.end();
  };
  if (is_one_of({"TRUE", "FALSE", "True", "False", "true", "false"})) return kLogical;
  return is_one_of({"Inf", "-Inf", "inf", "-inf", "NaN", "nan"}) ? kReal : kText;
}

bool is_blank(const Field& field) {
  const std::string_view text = field.text();
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) == "\xc2\xa0") {
      ++i;
    } else if (text[i] != ' ' && text[i] != '\t') {
      return false;
    }
  }
  return true;
}

bool is_exponent(std::string_view text, bool needs_sign) {
  if (text.size() < 2 || (text[0] != 'e' && text[0] != 'E')) return false;
  const bool has_sign = text[1] == '+' || text[1] == '-';
  const std::string_view digits = text.substr(has_sign ? 2 : 1);
  if ((needs_sign && !has_sign) || digits.empty() || digits.size() > 3) return false;
  // Beyond these a double holds only 0 or infinity.
  const std::string_view largest = text[1] == '-' ? "324" : "308";
  return digits.find_first_not_of("0123456789") == std::string_view::npos &&
         (digits.size() < 3 || digits <= largest);
}

}  // namespace fairdraw::csv
