#include "bddstream/compare.hpp"

#include <algorithm>
#include <array>

#include "bddstream/detail/common_order.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream {
namespace {

/// Whether `other` may decide on a level that `header` has no brackets for, above one that it has.
bool lacks_levels_of(const Header& header, const Header& other) {
  if (!header.levels || header.levels->empty()) return false;
  const std::vector<Level>& own = *header.levels;
  if (!other.levels) return own.size() != own.back();
  const auto above_last = std::ranges::lower_bound(*other.levels, own.back());
  return !std::includes(own.begin(), own.end(), other.levels->begin(), above_last);
}

/// One function's part in a step of the walk at some level.
class ComparedNode {
 public:
  ComparedNode(Reader& reader, Edge f, Level level)
      : reader_(reader), f_(f), decides_(f.level() == level) {}

  Edge low() {
    if (!decides_) return f_;
    if (f_.is_unread()) return reader_.low(f_);
    const Cofactors children = reader_.cofactors(f_);
    high_ = children.high;
    return children.low;
  }

  Edge high() {
    if (decides_) return f_.is_unread() ? reader_.high(f_) : high_;
    if (f_.is_unread()) f_ = reader_.ended(f_);  // The low branch has read it into the archive.
    return f_;
  }

  Edge close() { return f_.is_unread() ? reader_.close(f_) : f_; }

 private:
  Reader& reader_;
  Edge f_;
  Edge high_;
  bool decides_;
};

class Comparison {
 public:
  Comparison(Reader& first, Reader& second, std::size_t memory, std::vector<Level>& ones)
      : first_(first), second_(second), ones_(ones), equal_pairs_(memory) {}

  /// Signs are values at all zeros, so a difference shows at the first pair with unequal signs.
  bool differ(Edge f, Edge g) {
    if (f.sign() != g.sign()) {
      first_value_ = f.sign();
      return true;
    }
    if (f.is_constant() && g.is_constant()) return false;
    if (known_equal(f, g)) return false;
    poll_();

    const Level level = std::min(f.level(), g.level());
    ComparedNode a(first_, f, level);
    ComparedNode b(second_, g, level);
    if (const Edge low = a.low(); differ(low, b.low())) return true;
    ones_.push_back(level);
    if (const Edge high = a.high(); differ(high, b.high())) return true;
    ones_.pop_back();
    const Edge closed = a.close();
    if (const auto pair = pair_of(closed, b.close())) equal_pairs_.insert(pair->hash(), *pair);
    return false;
  }

  [[nodiscard]] bool first_value() const { return first_value_; }

 private:
  struct Pair {
    std::uint32_t first;
    std::uint32_t second;
    [[nodiscard]] std::uint64_t hash() const { return detail::hash_words(first, second) >> 32; }
    bool operator==(const Pair&) const = default;
  };

  std::optional<Pair> pair_of(Edge f, Edge g) {
    if (f.is_unread() || g.is_unread()) return std::nullopt;
    if (const std::uint64_t wraps = first_.wraps() + second_.wraps(); wraps != wraps_) {
      wraps_ = wraps;
      equal_pairs_.clear();
    }
    const Pair pair{first_.key(f.regular()), second_.key(g.regular())};
    if (pair.first == Reader::kNoKey || pair.second == Reader::kNoKey) return std::nullopt;
    return pair;
  }

  bool known_equal(Edge f, Edge g) {
    const auto pair = pair_of(f, g);
    return pair && equal_pairs_.at(pair->hash()) == *pair;
  }

  Reader& first_;
  Reader& second_;
  std::vector<Level>& ones_;
  detail::LossyCache<Pair> equal_pairs_;
  std::uint64_t wraps_ = 0;
  detail::Poll poll_;
  bool first_value_ = false;
};

}  // namespace

Difference detail::difference_at(std::span<const Level> ones, bool first_value) {
  Difference difference{std::string(ones.empty() ? 0 : ones.back(), '0'), first_value};
  for (const Level level : ones) difference.assignment[level - 1] = '1';
  return difference;
}

std::optional<Difference> first_difference(Reader& first, Reader& second, Archive& archive) {
  detail::match_variables(std::array{&first, &second});
  std::vector<Level> ones;
  return detail::first_difference(first, second, archive, ones);
}

std::optional<Difference> detail::first_difference(Reader& first, Reader& second, Archive& archive,
                                                   std::vector<Level>& ones) {
  if (lacks_levels_of(first.header(), second.header())) first.keep_in(archive);
  if (lacks_levels_of(second.header(), first.header())) second.keep_in(archive);

  Comparison comparison(first, second, cache_allowance(first.table() + second.table()) / 2, ones);
  const Edge root = first.root();
  if (comparison.differ(root, second.root())) return difference_at(ones, comparison.first_value());
  first.finish();
  second.finish();
  return std::nullopt;
}

}  // namespace bddstream
