// The ways to run a test.
#pragma once

#include <cstdint>

#include "algorithms/permutation/procedures/settings.h"
#include "algorithms/permutation/study.h"

namespace fairdraw::permutation {

// The one way in. It convolves, enumerates or draws, as the settings ask and the study allows.
Findings run_test(const Study& study, const Settings& settings, Runner& runner);

// To see whether a test could reject at all, it looks at the whole of an enumeration up to the
// first size, and otherwise at a random sample of the second.
inline constexpr std::uint64_t kMostJudged = 1 << 17;
inline constexpr std::uint64_t kJudgedSample = 1024;

// These fill in their part of the findings.

// Stops drawing once the test has decided.
void decide_sequentially(const Plan& plan, const Settings& settings, Runner& runner,
                         Findings& findings);

// Westfall and Young's step-down procedures. The global test is the smallest adjusted P-value.
GlobalTest adjust_by_maxima(const Plan& plan, Runner& runner, Findings& findings);
GlobalTest adjust_by_minima(const Plan& plan, Runner& runner, Findings& findings);

GlobalTest adjust_by_neighbours(const Plan& plan, const Neighbourhood& neighbourhood,
                                Runner& runner, Findings& findings);

// Pesarin's nonparametric combination.
GlobalTest combine_outcomes(const Plan& plan, const Settings& settings, Runner& runner,
                            Findings& findings);

}  // namespace fairdraw::permutation
