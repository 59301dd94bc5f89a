#include "tools/bddsat/costing.hpp"

#include "bddstream/detail/exact.hpp"

namespace bddstream::tools {

CostingPrinter::CostingPrinter(SolutionPrinter& printer, const std::optional<Weights>& costs)
    : printer_(&printer), unlisted_(costs ? 0 : 1) {
  if (!costs) return;
  for (const auto& [level, cost] : *costs) {
    denominator_ = lcm(denominator_, lcm(cost[0].get_den(), cost[1].get_den()));
  }
  for (const auto& [level, cost] : *costs) {
    gaps_.resize(level);
    gaps_.back() = (cost[1] - cost[0]) * denominator_;
    all_zeros_ += mpz_class(cost[0] * denominator_);
  }
}

bool CostingPrinter::operator()(std::string_view cube) {
  std::string line(cube);
  line.resize(std::max(line.size(), gaps_.size()), '-');
  std::vector<std::size_t> split;
  mpz_class cost = all_zeros_;
  for (std::size_t place = 0; place < line.size(); ++place) {
    if (line[place] == '1') cost += gap(place);
    if (line[place] != '-' || gap(place) == 0) continue;
    line[place] = '0';
    split.push_back(place);
  }
  for (;;) {
    printer_->set_cost(detail::exact_text(mpq_class(cost) / denominator_));
    if (!(*printer_)(line)) return false;
    auto place = split.rbegin();
    for (; place != split.rend() && line[*place] == '1'; ++place) {
      line[*place] = '0';
      cost -= gap(*place);
    }
    if (place == split.rend()) return true;
    line[*place] = '1';
    cost += gap(*place);
  }
}

}  // namespace bddstream::tools
