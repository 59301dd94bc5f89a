#include "bddstream/writer.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/weight_tokens.hpp"
#include "codec/token_writer.hpp"
#include "progress_meter.hpp"
#include "tuning.hpp"

namespace bddstream {

namespace token = detail::token;

namespace {

using tuning::kFramesAtATime;

// These decide the bytes of a stream that grows. The estimate of repeats is good to an eighth, so a
// stream that repeats itself eightfold or less is never taken for one that must grow.
constexpr double kRepeatsBeforeGrowth = 11;
constexpr std::uint64_t kGrowth = 8;
constexpr std::uint64_t kLargestGrownTable = std::uint64_t{3} << 30;

std::uint64_t review_interval(const WriterOptions& options) {
  return std::min(options.review_interval, tuning::kLongestReviewInterval());
}

/// The low and the high child.
std::pair<Handle, Handle> children_of(const Writer::Link& link, Handle below) {
  const Handle constant = Handle::constant(link.constant);
  return {link.has_constant_low ? constant : below, link.has_constant_low ? below : constant};
}

}  // namespace

Writer::Writer(Output& output, const Header& header, const WriterOptions& options)
    : listed_(header.levels.has_value()),
      next_review_(options.may_grow ? review_interval(options) : 0),
      vars_(header.vars.value_or(0)),
      table_(options.table, options.last_stamp, [this](std::uint32_t id) { forget_handles(id); }),
      frames_(kFramesAtATime()),
      levels_(header.levels.value_or(std::vector<Level>{})),
      weights_(header.denominator ? 1 : 0),
      sink_(std::make_unique<detail::TokenWriter>(output, header, options)),
      meter_(std::make_unique<detail::ProgressMeter>(options.on_progress)),
      options_(options) {
  top_ = written_ = frames_.data();
  last_frame_ = &frames_.back();
  if (!listed_) return;
  depths_.resize(levels_.empty() ? 0 : levels_.back() + 1);
  for (std::uint32_t depth = 1; depth <= levels_.size(); ++depth) {
    depths_[levels_[depth - 1]] = depth;
  }
  levels_.push_back(kConstantLevel);
}

Writer::~Writer() = default;

inline void Writer::put(detail::Token token) {
  tokens_[token_count_++] = token;
  if (token_count_ == tokens_.size()) [[unlikely]]
    drain_tokens();
}

inline void Writer::put_reference(Handle handle, bool sign) {
  put(token::reference(handle.id(), sign));
}

void Writer::put_weight(const Frame& frame) {
  detail::put_weight_tokens(weights_[frame.depth], [&](detail::Token digit) { put(digit); });
}

void Writer::drain_tokens() {
  sink_->write(std::span(tokens_).first(std::exchange(token_count_, 0)));
}

/// Writes the brackets and low children that waited, down to `last`, which has its low child. A
/// chain of frames ends at the first that has one, and shares that child's sign.
template <bool kIsWeighted>
inline void Writer::write_waiting_frames(Frame* last) {
  for (Frame* parent = written_; parent < last;) {
    Frame* end = parent + 1;
    while (!end->has_low) ++end;
    if constexpr (kIsWeighted) put_weight(*parent);
    put(token::open(end->low.sign() != parent->low.sign()));
    for (auto depth = parent->depth + 1; depth < end->depth; ++depth) put(token::kOpen);
    put_reference(end->low, false);
    parent = end;
  }
}

template <bool kIsWeighted>
Handle Writer::write_node(Handle high) {
  Frame* const frame = top_--;
  const bool sign = frame->low.sign();
  if (written_ <= frame) {
    write_waiting_frames<kIsWeighted>(frame);
    if (high == frame->low && (!kIsWeighted || weights_[frame->depth] == 0)) {
      written_ = frame;
      put(token::kClose);
      return high;
    }
    if constexpr (kIsWeighted) put_weight(*frame);
    put_reference(high, high.sign() != sign);
  }
  written_ = frame;
  ++nodes_;
  deepest_ = std::max(deepest_, frame->depth);
  Handle saved = Handle::temporary();
  if (table_.alive(frame->low) && table_.alive(high)) {
    const auto key = detail::NodeTable::key_of(frame->depth, frame->low, high);
    saved = kIsWeighted ? table_.save(detail::NodeTable::WeightedKey{key, weights_[frame->depth]})
                        : table_.save(key);
  }
  put(token::close(saved.id()));
  if (nodes_ == next_review_) [[unlikely]]
    return review(*frame, saved ^ sign);
  return saved ^ sign;
}

template Handle Writer::write_node<false>(Handle);

void Writer::set_weight(Int128 weight) {
  assert(is_weighted() && (top_->has_low || top_->depth == 0));
  if (top_->depth >= weights_.size()) weights_.resize(top_->depth + kFramesAtATime);
  weights_[top_->depth] = weight;
}

Handle Writer::close_weighted(Handle high) {
  assert(is_weighted() && !high.sign());
  if (written_ < top_) {
    const Int128 weight = weights_[top_->depth];
    if (top_->low == high && weight == 0) return pop(high);
    const Handle found = table_.find(detail::NodeTable::WeightedKey{
        detail::NodeTable::key_of(top_->depth, top_->low, high), weight});
    if (!found.is_constant()) return pop(found);
  }
  return write_node<true>(high);
}

Handle Writer::repeat_weighted(std::uint32_t depth, Handle result,
                               const std::function<Handle()>& repeat) {
  while (--depth > top_->depth) {
    open_at(depth);
    written_ = top_;
    set_low(result);
    set_weight(0);
    result = close_weighted(repeat());
  }
  return result;
}

/// This comes just after a certain node is written, so its outcome depends on nothing but the
/// function. `node` is that node's handle, and the result is what its parent is to take for it.
Handle Writer::review(const Frame& frame, Handle node) {
  next_review_ += review_interval(options_);
  const bool must_grow = repeats() >= kRepeatsBeforeGrowth;
  if (hands_over_ && (must_grow || hands_over_(progress()))) {
    must_grow_ = must_grow;
    interrupted_ = {node, frame.depth, true};
    throw Stopped(detail::kOutgrown);
  }
  if (!must_grow || !has_room_to_grow()) return node;
  const std::uint64_t table = kGrowth * (options_.table + 1);
  start_afresh(table, table);
  return Handle::temporary() ^ node.sign();
}

double Writer::repeats() const {
  return static_cast<double>(nodes_ - nodes_before_table_) / std::max(table_.distinct_nodes(), 1.0);
}

bool Writer::has_room_to_grow() const {
  const std::uint64_t table = kGrowth * (options_.table + 1);
  return options_.may_grow &&
         writer_memory(table) + (is_weighted() ? table * sizeof(Int128) : 0) <=
             std::min<std::uint64_t>(share::kGrownTable.bytes(), kLargestGrownTable);
}

/// Raises MaxID, and goes on with an empty table of `table` IDs. The open nodes lose their low
/// children, and so will close as temporary ones.
void Writer::start_afresh(std::uint64_t max_id, std::uint64_t table) {
  write_known_frames();
  drain_tokens();
  if (max_id > options_.table) sink_->raise(options_.table = max_id);
  for (Frame* frame = frames_.data(); frame <= top_; ++frame) {
    if (!frame->low.is_constant()) frame->low = Handle::temporary() ^ frame->low.sign();
  }
  tell_wrap_listeners();
  table_ = {table, options_.last_stamp, [this](std::uint32_t id) { forget_handles(id); }};
  nodes_before_table_ = nodes_;
}

/// Writes the waiting frames as far as the last that has its low child.
void Writer::write_known_frames() {
  Frame* last = top_;
  while (last > written_ && !last->has_low) --last;
  if (last <= written_) return;
  is_weighted() ? write_waiting_frames<true>(last) : write_waiting_frames(last);
  written_ = last;
}

Handle Writer::chain(std::span<Link> links, Handle below) {
  for (; !links.empty(); links = links.first(links.size() - 1)) {
    const auto [low, high] = children_of(links.back(), below);
    if (low != high) {
      const Handle found =
          table_.find(detail::NodeTable::key_of(depth_of(links.back().level), low, high));
      if (found.is_constant()) {
        open_new_links(links, below);
        return close_new_links(links, below);
      }
      below = found ^ low.sign();
    }
    links.back().result = below;
  }
  return below;
}

/// Writes all that precedes the first closing bracket. On the way down, a link that goes low looks
/// just like a skipped level, and so needs no frame.
inline void Writer::open_new_links(std::span<const Link> links, Handle below) {
  const std::ptrdiff_t above = top_ - frames_.data();
  for (const Link& link : links) {
    if (!link.has_constant_low && &link != &links.back()) continue;
    open(link.level);
    set_low(children_of(link, below).first);
  }
  write_waiting_frames(top_);
  if (links.back().has_constant_low) put_reference(below, below.sign() != links.back().constant);
  top_ = &frames_[above];
  written_ = top_ + 1;
}

inline Handle Writer::close_new_links(std::span<Link> links, Handle below) {
  std::uint32_t depth = depth_of(links.back().level) + 1;
  deepest_ = std::max(deepest_, depth - 1);
  nodes_ += links.size();
  for (std::size_t at = links.size(); at-- > 0;) {
    Link& link = links[at];
    for (const std::uint32_t own = depth_of(link.level); --depth > own;) put(token::kClose);
    const auto [low, high] = children_of(link, below);
    if (!link.has_constant_low) put_reference(high, high.sign() != low.sign());
    const Handle saved = table_.save(detail::NodeTable::key_of(depth, low, high));
    put(token::close(saved.id()));
    link.result = below = saved ^ low.sign();
  }
  return skip_to(depth, below);
}

Handle Writer::skip_to(std::uint32_t depth, Handle saved) {
  while (--depth > top_->depth) put(token::kClose);
  return saved;
}

void Writer::grow_frames() {
  check_stack();
  const std::ptrdiff_t written = written_ - frames_.data();
  const std::size_t top = frames_.size() - 1;
  frames_.resize(frames_.size() + kFramesAtATime);
  top_ = &frames_[top];
  written_ = &frames_[written];
  last_frame_ = &frames_.back();
}

void Writer::refuse_level(Level level) {
  throw std::logic_error("level " + std::to_string(level) +
                         " is out of order, or missing from the header's list");
}

std::shared_ptr<void> Writer::on_wrap(std::function<void()> forget) {
  std::erase_if(wrap_listeners_, [](const auto& listener) { return listener.expired(); });
  auto listener = std::make_shared<std::function<void()>>(std::move(forget));
  wrap_listeners_.push_back(listener);
  return listener;
}

void Writer::forget_handles(std::uint32_t id) {
  for (Frame* frame = frames_.data(); frame <= top_; ++frame) {
    if (frame->low.id() == id) frame->low = Handle::temporary() ^ frame->low.sign();
  }
  tell_wrap_listeners();
}

void Writer::tell_wrap_listeners() {
  for (const auto& listener : wrap_listeners_) {
    if (const auto forget = listener.lock()) (*forget)();
  }
}

void Writer::poll() {
  steps_to_poll_ = tuning::kStepsBetweenPolls;
  throw_if_stop_requested();
  if (!meter_->due()) return;
  flush();
  meter_->report(progress(), options_.may_grow && (hands_over_ || has_room_to_grow()));
}

void Writer::flush() {
  drain_tokens();
  sink_->flush();
}

void Writer::set_root(Handle root) {
  if (top_->has_low) return;
  const bool written = written_ > top_;
  set_low(root);
  if (written) return;
  if (is_weighted()) put_weight(*top_);
  put_reference(root, root.sign());
}

void Writer::finish(Handle root) {
  set_root(root);
  drain_tokens();
  sink_->end(token::kEnd);
}

void Writer::stop(StopReason reason) {
  stopped_ = reason;
  try {
    if (!sink_->is_full()) {
      write_known_frames();
      drain_tokens();
    }
  } catch (const Stopped&) {
    // The size limit leaves no room for the rest of what is known.
  }
  sink_->end(token::kPartial);
}

double Writer::covered() const {
  if (sink_->is_full()) return sink_->covered();
  const auto share = [](const Frame& frame) {
    return std::ldexp(1.0, -static_cast<int>(frame.depth));
  };
  double sum = written_ > top_ ? share(*top_) : spliced_share_;
  for (const Frame* frame = frames_.data(); frame <= top_; ++frame) {
    if (frame->has_low) sum += share(*frame);
  }
  return sum;
}

Progress Writer::progress() const {
  const std::uint64_t nodes = sink_->is_full() ? sink_->nodes() : nodes_;
  const Level deepest = listed_ && deepest_ > 0 ? levels_[deepest_ - 1] : deepest_;
  return meter_->completed({.nodes = nodes,
                            .bytes = sink_->bytes(),
                            .vars = std::max(vars_, deepest),
                            .covered = covered(),
                            .repeats = std::max(repeats(), 1.0),
                            .stopped = stopped_,
                            .most_nodes = most_nodes_});
}

Progress write_stream(Output& output, const Header& header, const WriterOptions& options,
                      const std::function<Handle(Writer&)>& drive) {
  Writer writer(output, header, options);
  try {
    writer.finish(drive(writer));
  } catch (const Stopped& stopped) {
    writer.stop(stopped.reason());
  }
  return writer.progress();
}

}  // namespace bddstream
