// Finds the outermost shift at which something holds, such as that a test accepts it.
//
// A range of shifts is first put to the question as a whole, which may rule it out. If not, it is
// cut in two at a break, and the outer part is searched before the inner. A single stretch is
// solved directly. Where the answer changes only once, this is bisection. Where accepted shifts
// have gaps, the same steps rule out all that lies beyond the end.
#pragma once

#include <optional>

#include "algorithms/permutation/intervals/path.h"

namespace fairdraw::permutation {

// A range leaves out its `inner` shift, and holds its `outer` one.
class Question {
 public:
  virtual ~Question() = default;

  // False only if it holds nowhere in the range.
  virtual bool may_hold(double inner, double outer) = 0;
  // For a range with no break inside: the outermost shift at which it holds.
  virtual std::optional<End> last_on_stretch(double inner, double outer) = 0;
  // Where the answer seems to change. It can only save time.
  virtual std::optional<double> guess() const { return std::nullopt; }
};

// Upwards if `direction` is 1, and downwards if it is -1.
std::optional<End> outermost(const Path& path, Question& question, double direction, double reach);

// The answer on a stretch, for what is the same all along it but may differ at its breaks.
std::optional<End> last_on_flat_stretch(const Holds& holds, double inner, double outer);

}  // namespace fairdraw::permutation
