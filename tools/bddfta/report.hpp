#pragma once

#include <gmpxx.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bddstream/output.hpp"
#include "libproblem/fault_tree/cut_sets.hpp"

namespace bddstream::tools {

/// What is known of one top event. A part that was not asked for, or not reached, is missing.
struct TopReport {
  std::string name;
  std::vector<network::NetId> events;
  fault_tree::Range probability = {};
  bool is_exact = false;
  std::optional<std::vector<mpz_class>> cut_sets_by_order = {};
  std::optional<std::vector<fault_tree::CutSet>> listed = {};
  std::optional<std::vector<fault_tree::Influence>> influences = {};  ///< For each of `events`.
};

void write_tops_as_text(const open_psa::Model& model, std::span<const TopReport> tops,
                        Output& output);
void write_tops_as_json(const open_psa::Model& model, std::span<const TopReport> tops,
                        Output& output);
void write_importance_as_csv(const open_psa::Model& model, std::span<const TopReport> tops,
                             Output& output);

}  // namespace bddstream::tools
