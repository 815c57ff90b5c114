// Reads the settings of R/perm-settings.R, and gives R what a test has found.
#pragma once

#include "algorithms/permutation/procedures/settings.h"
#include "glue/fields.h"

namespace fairdraw::permutation {

const Laws& laws_of_r();
// R's own NA for a number that there is not.
double or_missing(double value);

Settings read_settings(const Fields& settings, SEXP key);

Rcpp::List findings_to_r(const Findings& findings, const Orbit& orbit);

}  // namespace fairdraw::permutation
