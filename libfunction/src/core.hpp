#pragma once

#include "bddstream/error.hpp"
#include "bddstream/function.hpp"

namespace bddstream::detail {

struct FunctionCell {
  std::shared_ptr<FunctionCore> core;
  sbdd::Bdd bdd;
};

/// What all the functions of one manager share.
class FunctionCore : public std::enable_shared_from_this<FunctionCore> {
 public:
  FunctionCore(std::size_t variables, const FunctionOptions& options)
      : memory(variables, options.memory) {}

  static FunctionCell& cell(const Function& f) {
    if (f.empty()) throw Error("an empty Function is used as a function");
    return *f.cell_;
  }
  static FunctionCore& of(const Function& f) { return *cell(f).core; }
  static sbdd::Bdd bdd(const Function& f) { return f.negated_ ? ~cell(f).bdd : cell(f).bdd; }

  FunctionManager manager() { return FunctionManager(shared_from_this()); }
  Function adopt(const sbdd::Bdd& f) {
    return {std::make_shared<FunctionCell>(FunctionCell{shared_from_this(), f}), false};
  }

  sbdd::Manager memory;
};

}  // namespace bddstream::detail
