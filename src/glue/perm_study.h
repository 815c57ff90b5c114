// Reads a plan from R/perm-plan.R into a study. The plan must outlive it.
#pragma once

#include <memory>
#include <string>

#include "algorithms/permutation/study.h"
#include "glue/fields.h"

namespace fairdraw::permutation {

Study read_study(const Fields& plan);

std::shared_ptr<const Scheme> read_scheme(const Fields& scheme);
Measurements read_measurements(const Fields& data);
Study::Data read_model(const Fields& data);
Study::Data read_model_of_distances(const Fields& data);
Distances read_distances(const Fields& distances);
Tail tail_named(const std::string& name);
Key read_key(SEXP bytes);

}  // namespace fairdraw::permutation
