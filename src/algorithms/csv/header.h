// What tells a row of names from a record.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "algorithms/csv/options.h"
#include "algorithms/csv/survey.h"

namespace fairdraw::csv {

// A field of row i that reads as a number, a date or a numbered identifier, and so not as a name.
// A year may be a name, unless it is over another.
std::optional<std::string> find_datum(const Survey& survey, std::size_t i);

// Whether row i has the text of the header, as it does where files were joined.
bool repeats(const Survey& survey, std::size_t i, std::size_t header);

// Whether a space follows a separator, as it does a comma in a sentence.
bool is_prose(const Shape& row, Dialect dialect);

// Whether row i is unlike a record: it has a word above a column of numbers, dates or codes.
bool stands_out(const Survey& survey, std::size_t i, const Options& options);

struct Heading {
  std::size_t row;
  std::string word;
};

// A row that stands out among the first records, which start at row `first`.
std::optional<Heading> find_heading(const Survey& survey, std::size_t first,
                                    const Options& options);

}  // namespace fairdraw::csv
