// Every header of release 1 is still there, and none has gained a name that a program of that
// release may have taken for itself.

#include <bddstream/apply.hpp>
#include <bddstream/archive.hpp>
#include <bddstream/assignment.hpp>
#include <bddstream/compare.hpp>
#include <bddstream/count.hpp>
#include <bddstream/deep_stack.hpp>
#include <bddstream/edge.hpp>
#include <bddstream/error.hpp>
#include <bddstream/handle.hpp>
#include <bddstream/header.hpp>
#include <bddstream/input.hpp>
#include <bddstream/join.hpp>
#include <bddstream/line_reader.hpp>
#include <bddstream/logic.hpp>
#include <bddstream/memory.hpp>
#include <bddstream/output.hpp>
#include <bddstream/page_array.hpp>
#include <bddstream/reader.hpp>
#include <bddstream/relay.hpp>
#include <bddstream/restrict.hpp>
#include <bddstream/sbdd/bdd.hpp>
#include <bddstream/sbdd/filter.hpp>
#include <bddstream/sbdd/manager.hpp>
#include <bddstream/sbdd/multi_valued.hpp>
#include <bddstream/sbdd/stream.hpp>
#include <bddstream/sbdd/ternary.hpp>
#include <bddstream/solutions.hpp>
#include <bddstream/spill_array.hpp>
#include <bddstream/stop.hpp>
#include <bddstream/temp_file.hpp>
#include <bddstream/text.hpp>
#include <bddstream/variables.hpp>
#include <bddstream/weights.hpp>
#include <bddstream/wide_float.hpp>
#include <bddstream/writer.hpp>
#include <bddstream/writer_options.hpp>

struct Context {};
struct Function {};
struct Phase {};

using namespace bddstream;

[[maybe_unused]] const struct {
  Context context;
  Function function;
  Phase phase;
} kOwnNames{};
