#pragma once

#include <string>

#include "libformats/feature_model/model.hpp"
#include "libformats/feature_model/uvl_lexer.hpp"

namespace bddstream::feature_model::uvl {

/// Reads all of `cursor` as one constraint. Each name in it means the feature that has `prefix`
/// before that name.
network::Signal read_constraint(Cursor cursor, const std::string& prefix, const Features& features,
                                network::NetworkBuilder& gates);

}  // namespace bddstream::feature_model::uvl
