// Turns what was drawn from a delimited file, and what was learnt of it, into R's lists.
#pragma once

#include <Rcpp.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/csv/reader.h"
#include "algorithms/sampling/record_sampler.h"

namespace fairdraw {

Rcpp::CharacterVector strings_to_r(const std::vector<std::string>& strings);

// Without a decimal mark, every column is text.
Rcpp::List sample_to_r(const RecordSampler& sampler, const csv::Columns& columns,
                       std::optional<char> decimal_mark);
Rcpp::List strata_to_r(const RecordSampler& sampler);
Rcpp::List columns_to_r(const csv::Columns& columns, char separator);
Rcpp::List findings_to_r(const csv::Findings& findings);

}  // namespace fairdraw
