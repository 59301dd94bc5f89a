#include "libformats/convert/multi_terminal.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::convert {
namespace {

/// Makes a node for each node of a stream and each sum of the weights above it.
class Unfolding {
 public:
  explicit Unfolding(MultiTerminal& diagram) : diagram_(diagram) {}

  std::uint64_t read(Reader& reader) {
    reader_ = &reader;
    known_.clear();
    reader.accept_numbers();
    const std::uint64_t root = child([&] { return reader.root(); }, 0, true);
    try {
      reader.finish();
    } catch (const Stopped& stopped) {
      if (stopped.reason() != StopReason::partial_input) throw;
      leaf({});
    }
    return root;
  }

 private:
  [[nodiscard]] bool has_weights() const { return reader_->header().denominator.has_value(); }

  template <class Next>
  std::uint64_t child(Next next, Int128 offset, bool may_have_weight) {
    Edge f;
    try {
      f = next();
    } catch (const Stopped& stopped) {
      if (stopped.reason() != StopReason::partial_input) throw;
      return leaf({});
    }
    const bool has_weight = may_have_weight && has_weights();
    return unfold(f, has_weight ? checked_add(offset, reader_->weight_before(f)) : offset);
  }

  std::uint64_t unfold(Edge f, Int128 offset) {
    poll_();
    if (f.is_constant()) {
      return leaf(detail::to_mpq(f.sign() ? 1 : offset, reader_->header().denominator.value_or(1)));
    }
    if (f.is_unread()) {
      const std::uint64_t low = child([&] { return reader_->low(f); }, offset, false);
      const std::uint64_t high = child([&] { return reader_->high(f); }, offset, true);
      reader_->close(f);
      return node(f.level(), low, high);
    }
    const std::tuple key(reader_->wraps(), reader_->key(f), offset);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    const auto [low, high] = reader_->cofactors(f);
    const std::uint64_t below = unfold(low, offset);
    const Int128 raised = has_weights() ? checked_add(offset, reader_->weight_of(f)) : 0;
    return known_[key] = node(f.level(), below, unfold(high, raised));
  }

  std::uint64_t leaf(const std::optional<mpq_class>& value) {
    const auto [entry, is_new] = leaves_.try_emplace(value);
    return is_new ? entry->second = diagram_.add_leaf(value) : entry->second;
  }

  std::uint64_t node(Level level, std::uint64_t low, std::uint64_t high) {
    if (low == high) return low;
    const auto [entry, is_new] = unique_.try_emplace({level, low, high});
    return is_new ? entry->second = diagram_.add_node(level, low, high) : entry->second;
  }

  MultiTerminal& diagram_;
  Reader* reader_ = nullptr;
  detail::Poll poll_;
  std::map<std::tuple<std::uint64_t, std::uint32_t, Int128>, std::uint64_t> known_;
  std::map<std::optional<mpq_class>, std::uint64_t> leaves_;
  std::map<std::tuple<Level, std::uint64_t, std::uint64_t>, std::uint64_t> unique_;
};

/// A weight is the difference between the values of a node's children at all zeros.
class Folding {
 public:
  Folding(MultiTerminal& diagram, std::vector<Int128> numerators, Writer& writer)
      : diagram_(diagram),
        numerators_(std::move(numerators)),
        writer_(writer),
        on_wrap_(writer.on_wrap([this] { handles_.emplace(cache_allowance() / 4); })) {}

  Handle run(std::uint64_t root) {
    writer_.set_weight(at_zeros(root));
    return write(root);
  }

 private:
  Int128 at_zeros(std::uint64_t id) { return numerators_[diagram_.node(id).first_leaf]; }

  Handle write(std::uint64_t id) {
    const MultiTerminal::Node node = diagram_.node(id);
    if (node.level == kConstantLevel) return {};
    if (const Handle known = handles_->get(id); known.sign() && writer_.alive(known)) return ~known;
    const Handle result = writer_.node(
        node.level, [&] { return write(node.low); },
        checked_add(at_zeros(node.high), -at_zeros(id)), [&] { return write(node.high); });
    handles_->set(id, ~result);
    return result;
  }

  MultiTerminal& diagram_;
  std::vector<Int128> numerators_;
  Writer& writer_;
  // By node. A handle is kept with a sign, which tells it from an entry that was never set.
  std::optional<SpillArray<Handle>> handles_{std::in_place, cache_allowance() / 4};
  std::shared_ptr<void> on_wrap_;
};

}  // namespace

std::uint64_t MultiTerminal::add_leaf(std::optional<mpq_class> value) {
  nodes_.set(++size_, {kConstantLevel, 0, 0, values_.size()});
  values_.push_back(std::move(value));
  return size_;
}

std::uint64_t MultiTerminal::add_node(Level level, std::uint64_t low, std::uint64_t high) {
  nodes_.set(++size_, {level, low, high, node(low).first_leaf});
  if (level >= has_level_.size()) has_level_.resize(level + 1);
  has_level_[level] = true;
  return size_;
}

bool MultiTerminal::is_complete() const {
  return std::ranges::all_of(values_, [](const auto& value) { return value.has_value(); });
}

std::vector<Level> MultiTerminal::levels() const {
  std::vector<Level> levels;
  for (Level level = 1; level < has_level_.size(); ++level) {
    if (has_level_[level]) levels.push_back(level);
  }
  return levels;
}

Header MultiTerminal::stream_header() const {
  Header whole = header;
  whole.denominator = 1;
  for (const std::optional<mpq_class>& value : values_) {
    whole.denominator =
        least_common_multiple(*whole.denominator, detail::to_int128(value->get_den()));
  }
  const std::vector<Level> used = levels();
  if (!used.empty() && used.back() > used.size()) whole.levels = used;
  return whole;
}

Handle MultiTerminal::drive(std::uint64_t root, Writer& writer) {
  const mpz_class denominator = detail::to_mpz(*stream_header().denominator);
  std::vector<Int128> numerators;
  for (const std::optional<mpq_class>& value : values_) {
    numerators.push_back(detail::to_int128(mpz_class(*value * denominator)));
  }
  return Folding(*this, std::move(numerators), writer).run(root);
}

MultiTerminal read_multi_terminal(std::vector<Reader> streams,
                                  const std::vector<std::string>& names) {
  MultiTerminal diagram;
  Unfolding unfolding(diagram);
  for (std::size_t at = 0; at < streams.size(); ++at) {
    Reader reader = std::move(streams[at]);
    merge_header(diagram.header, reader.header(), reader.name());
    diagram.roots.push_back({names[at], unfolding.read(reader)});
    diagram.header.vars = std::max(diagram.header.vars.value_or(0), reader.vars());
  }
  return diagram;
}

}  // namespace bddstream::convert
