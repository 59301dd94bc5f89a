#pragma once

#include "bddstream/input.hpp"
#include "libformats/dimacs/dimacs.hpp"
#include "libformats/feature_model/model.hpp"
#include "libformats/xml/xml.hpp"

namespace bddstream::feature_model {

/// Whether the input starts as UVL does, or as XML. Nothing is consumed.
bool is_uvl(Input& input);
bool is_xml(Input& input);

/// A model in any of the formats below.
Model read_model(Input& input);

/// A feature model, or else a DIMACS or OPB file. Unless it `projects`, all variables of the file
/// are shown. Those that only help to state a model's constraints never are.
dimacs::Cnf read_constraints(Input& input, bool projects = true);

/// The Boolean level of the Universal Variability Language (Benavides, Sundermann and others).
/// Imported models are read from the folder of the file that imports them.
Model read_uvl(Input& input);

/// FeatureIDE's `model.xml`.
Model read_feature_ide(const xml::Element& document);

/// SPLOT's Simple XML Feature Model format (Mendonça, Branco and Cowan).
Model read_sxfm(const xml::Element& document);

}  // namespace bddstream::feature_model
