#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/substitution.hpp"
#include "bddstream/input.hpp"

namespace bddstream::tools {

/// The steps in the user's words.
struct Request {
  std::vector<std::string> composed;
  std::vector<std::string> set;     ///< Lists such as "a=0,x7=1".
  std::vector<std::string> exists;  ///< Lists such as "a,x2..x5".
  std::vector<std::string> forall;
  std::vector<std::string> sum;
  std::vector<std::string> max;
  std::vector<std::string> min;
  std::vector<std::string> rename;  ///< Lists such as "a=b,p1..p4=q1..q4".
  bool drop = false;
  bool minimal = false;
  std::optional<Input> order;
};

/// The steps for the variables of `header`. The request must outlive them.
detail::SubstitutionSteps steps_for(Request& request, const Header& header);
detail::Aggregation aggregation_for(const Request& request, const Header& header);

}  // namespace bddstream::tools
