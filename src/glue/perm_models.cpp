// Reads the tests of R/model-terms.R.
#include <cstddef>

#include "glue/perm_study.h"

namespace fairdraw::permutation {

Study::Data read_model(const Fields& data) {
  using Kind = ModelData::Kind;
  ModelData model{
      named<Kind>(data.text("class"), {{"model_term", Kind::kTerm}, {"palmrt", Kind::kPalmrt}}),
      data.span("basis"),
      data.number("residual_df"),
      data.numbers_or_none("block"),
      data.numbers_or_none("cluster"),
      {},
      {},
      data.span_or_none("covariates"),
      data.span_or_none("tested")};
  for (const Fields& term : data.lists("terms")) {
    model.terms.push_back(
        {term.span("contrast"), term.span_or_none("weights"), term.flag("is_trace")});
  }
  const Numbers terms = data.numbers("term");
  const Span y = data.span("y");
  const Span errors = data.span("error");
  const Span units = data.span("units");
  ensure(errors.size == terms.size() && units.size == terms.size());
  for (std::size_t j = 0; j < terms.size(); ++j) {
    const std::size_t rows = y.size / terms.size();
    model.outcomes.push_back({{y.data + j * rows, rows}, terms[j], errors[j], units[j]});
  }
  return model;
}

Study::Data read_model_of_distances(const Fields& data) {
  DistanceData model{read_distances(data.list("distances")),
                     data.span("basis"),
                     data.span("product"),
                     data.span("fitted"),
                     data.number("residual_df"),
                     data.number("residual_squares"),
                     data.number("error"),
                     {},
                     data.numbers_or_none("group")};
  for (const Fields& term : data.lists("terms")) {
    model.terms.push_back({term.span("contrast"), term.number("squares")});
  }
  return model;
}

}  // namespace fairdraw::permutation
