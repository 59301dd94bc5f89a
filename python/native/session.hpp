#pragma once

#include <any>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <unordered_map>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/function.hpp"
#include "bddstream/input.hpp"
#include "bddstream/output.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream::python {

struct Limits {
  std::optional<std::string> memory;
  std::optional<std::string> disk;
  std::optional<std::string> tmpdir;
};

/// What is behind one BDD object: functions, the names of their variables, and their own budget.
/// Whoever uses it holds `mutex` and has made `context` current.
class Session {
 public:
  Session(const Limits& limits, const FunctionOptions& function_options);

  /// The variable with this name, which goes below the others if it is new.
  sbdd::Var declare(const std::string& name);
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// The variable for each level of a header, by name. A level with none is called xN, by its
  /// number in its source or else by its own.
  std::vector<sbdd::Var> declare(const Header& header);

  /// All the variables, by name, at their present levels.
  [[nodiscard]] Header header() const;

  Function read(Input input);
  void write(const Function& f, Output& output, bool binary) const;

  /// Takes functions of another manager, whose levels `header` describes.
  Function take(const Function& foreign, const Header& header);

  const Context context;
  const FunctionOptions options;
  FunctionManager manager;
  std::mutex mutex;
  /// The thread that holds the mutex while it runs Python code, if any.
  std::atomic<std::thread::id> calling_back;

  /// Dropped by Python while another thread held the mutex. The interpreter's lock guards it.
  std::vector<std::any> dropped;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, sbdd::Var> by_name_;
};

}  // namespace bddstream::python
