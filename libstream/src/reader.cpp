#include "bddstream/reader.hpp"

#include <cassert>
#include <cmath>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/weight_tokens.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/writer_options.hpp"
#include "reader_state.hpp"
#include "tuning.hpp"

namespace bddstream {

namespace token = detail::token;
using detail::ReadCursor;
using detail::Token;
using Frame = ReadCursor::Frame;
using Side = ReadCursor::Side;
using Definition = ReadCursor::Definition;

namespace {

/// Steps until the brackets above `base` are closed, or a step needs care.
ReadCursor skim_usual_tokens(ReadCursor at, const Frame* base) {
  const auto descend = [&] {
    while (at.try_open_low()) {
    }
    return at.try_refer_low();
  };
  if (at.last == ReadCursor::kJustOpened && !descend()) return at;
  do {
    if (at.top->side == Side::low && at.try_open_high()) {
      if (!descend()) break;
    } else if ((at.top->side == Side::low && !at.try_refer_high()) || !at.try_close()) {
      break;
    }
  } while (at.top != base);
  return at;
}

}  // namespace

Reader::Reader(Input input, const ReaderOptions& options)
    : nodes_(1), state_(std::make_unique<State>(std::move(input), options)) {
  static_assert(sizeof(Node) == kBytesPerId);
  nodes_[0].level_and_flags = kConstantLevel | Node::kShared;
  at_.next = &token::kEndOfBatch;
  at_.top = at_.deepest = state_->frames.data();
  at_.nodes = nodes_.data();
  at_.quick_end = 1;
  at_.next_serial = Node::kFirstSerial;
  at_.last_serial =
      Node::kFirstSerial + std::clamp<std::uint32_t>(options.serials, 1, tuning::kMostSerials) - 1;
  std::optional<Level>& vars = state_->tokens.header().vars;
  if (options.check_vars && vars && state_->tokens.input().is_regular_file()) {
    vars = std::max(vars, deepest_level_within(tuning::kShortStream));
  }
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const Header& Reader::header() const {
  return state_->tokens.preamble().header;
}

std::uint64_t Reader::table() const {
  return state_->max_id;
}

bool Reader::is_binary() const {
  return state_->tokens.preamble().binary;
}

const std::string& Reader::name() const {
  return state_->tokens.name();
}

void Reader::on_wait(std::function<void()> callback) {
  state_->tokens.input().on_wait(std::move(callback));
}

void Reader::tap(std::function<void(std::span<const Token>)> listener) {
  state_->tap = std::move(listener);
}

void Reader::accept_numbers() {
  if (header().denominator && !state_->weights) state_->weights.emplace(cache_allowance());
}

void Reader::require_boolean() const {
  if (!header().denominator) return;
  throw Error(name() +
              ": this is a number stream, and a Boolean one is needed here; a comparison such as "
              "bddstrm gt makes one");
}

void Reader::require_accepted() const {
  if (!state_->weights || archive_ != nullptr) require_boolean();
}

Int128 Reader::weight_before(Edge child) const {
  assert(state_->weights);
  return state_->open_weights[depth() - (child.is_unread() ? 1 : 0)];
}

Int128 Reader::weight_of(Edge f) {
  return state_->weights->get(f.index());
}

std::optional<Level> Reader::deepest_level_within(std::size_t bytes) {
  const std::optional<std::size_t> depth = state_->tokens.depth_within(bytes);
  const auto& levels = header().levels;
  if (!depth) return {};
  // A body that goes too deep is refused when it is read.
  const std::size_t valid = std::min<std::size_t>(*depth, levels ? levels->size() : kMaxLevel);
  return levels && valid > 0 ? (*levels)[valid - 1] : valid;
}

void Reader::set_header(Header header) {
  assert(!state_->started && header.denominator == this->header().denominator);
  state_->has_moved_levels |= header.levels && !this->header().levels;
  state_->has_new_header = true;
  state_->tokens.header() = std::move(header);
}

bool Reader::has_new_header() const {
  return state_->has_new_header;
}

std::uint64_t Reader::nodes() const {
  return wraps_ * (at_.last_serial + 1 - Node::kFirstSerial) +
         (at_.next_serial - Node::kFirstSerial) + temporary_nodes_;
}

std::uint64_t Reader::bytes() const {
  return state_->tokens.bytes();
}

Level Reader::vars() const {
  return std::max(header().vars.value_or(0), at_.deepest->level);
}

std::size_t Reader::depth() const {
  return at_.top - state_->frames.data();
}

double Reader::covered() const {
  if (state_->final_coverage) return *state_->final_coverage;
  double sum = 0;
  for (std::size_t at = 1; at <= depth(); ++at) {
    if (state_->frames[at].side != Side::low) sum += std::ldexp(1.0, -static_cast<int>(at));
  }
  return sum;
}

void Reader::reach_mark(double covered) {
  state_->tokens.expect_end();
  state_->final_coverage = covered;
  if (state_->tap) state_->tap(state_->batch.first(state_->batch.size() - 1));
}

void Reader::reach_partial_mark(bool child_is_done) {
  if (state_->final_coverage) return;
  reach_mark(covered() + (child_is_done ? std::ldexp(1.0, -static_cast<int>(depth())) : 0));
}

Token Reader::peek() {
  for (;; ++at_.next) {
    if (*at_.next == token::kEndOfBatch) next_batch();
    if (!token::is_raise(*at_.next)) return *at_.next;
    if (token::raised_max_id(*at_.next) <= table()) {
      throw error("a new MaxID must be above the last, " + std::to_string(table()));
    }
    state_->max_id = token::raised_max_id(*at_.next);
  }
}

void Reader::next_batch() {
  at_.next = &token::kEndOfBatch;
  if (state_->tap) state_->tap(std::exchange(state_->batch, {}));
  state_->batch = state_->tokens.next_batch();
  state_->started = true;
  at_.next = state_->batch.data();
  for (int ahead = 0; ahead < token::kLookAhead; ++ahead) {
    detail::prefetch(at_.nodes, token::id(at_.next[ahead]));
  }
  if (!header().denominator) return;
  if (const auto sign = std::ranges::find_if(state_->batch, token::has_not);
      sign != state_->batch.end()) {
    throw state_->tokens.error_at(&*sign, "'~' cannot stand in a number stream");
  }
}

Error Reader::error(std::string_view cause) const {
  return state_->tokens.error_at(at_.next, cause);
}

void Reader::deepen() {
  const std::size_t above = depth();
  const auto& levels = header().levels;
  if (levels && above == levels->size()) {
    throw error(state_->has_moved_levels
                    ? "the brackets go deeper than the header's count of variables, so the rest "
                      "cannot be matched with the other streams; correct its '# vars' line"
                    : "the brackets go deeper than the header's list of levels");
  }
  if (above == kMaxLevel) {
    throw error("the brackets go deeper than the limit of " + std::to_string(kMaxLevel) +
                " levels");
  }
  check_stack();
  state_->frames.emplace_back().level = levels ? (*levels)[above] : above + 1;
  if (header().denominator) state_->open_weights.push_back(0);
  at_.deepest = &state_->frames.back();
  at_.top = at_.deepest - 1;
}

/// Returns the token after the weight.
Token Reader::read_weight(Place place) {
  if (place == Place::low) throw error("a weight cannot stand on a 0-child");
  std::optional<Int128> weight;
  for (detail::WeightJoiner digits; !weight; ++at_.next) weight = digits.add(peek());
  if (state_->weights) state_->open_weights[depth()] = *weight;
  const Token next = peek();
  if (token::is_open(next) || token::is_reference(next) || next == token::kPartial) return next;
  throw error("expected a node after the weight");
}

Edge Reader::child_with_care(bool sign, Place place) {
  if (state_->is_outgrown) throw Stopped(detail::kOutgrown);
  if (place == Place::high) at_.begin_high(false);  // The low child counts while the input waits.
  Token next = peek();
  if (token::is_weight(next)) next = read_weight(place);
  if (place == Place::low && token::has_not(next)) throw error("'~' cannot stand on a 0-child");
  if (place == Place::high) at_.begin_high(token::has_not(next));
  if (place == Place::root) state_->root_sign = token::has_not(next);
  const Edge child = Edge::constant(sign != token::has_not(next));
  if (token::is_open(next)) {
    if (at_.top == at_.deepest) deepen();
    at_.open();
    return just_opened() ^ child.sign();
  }
  if (token::is_reference(next)) {
    refer_with_care(token::id(next));
  } else if (next == token::kPartial) {
    reach_partial_mark(false);
    throw Stopped(StopReason::partial_input);
  } else if (place == Place::high && next != token::kEnd) {
    skip_level(next);
  } else {
    throw error(std::string("expected a node, but found ") + (next == token::kEnd ? "'.'" : "')'"));
  }
  return ended(child);
}

void Reader::skip_level(Token token) {
  if (token != token::kClose) throw error("a skipped level cannot be saved under an ID");
  if (!holds(at_.last)) throw error("a level is skipped above a temporary node");
  at_.top->side = Side::skipped;
  share(at_.last.place);
}

Reader::Node Reader::paged_node(std::uint32_t place) const {
  return state_->paged->get(place - first_paged_);
}

void Reader::store(std::uint32_t place, const Node& node) {
  if (place >= first_paged_) return state_->paged->set(place - first_paged_, node);
  nodes_[place] = node;
}

bool Reader::holds(Definition definition) const {
  return node_at(definition.place).serial == definition.serial;
}

/// A paged node is marked when it is defined, so that reading it never costs a write.
void Reader::share(std::uint32_t place) {
  if (place < first_paged_) nodes_[place].level_and_flags |= Node::kShared;
}

void Reader::refer_with_care(std::uint32_t id) {
  const std::uint32_t place = state_->place_of(id);
  const auto refuse = [&](const std::string& cause) {
    return error("ID " + std::to_string(id) + cause);
  };
  if (id > table()) throw refuse(" is above MaxID " + std::to_string(table()));
  const Node node = node_at(place);
  const Level level = place == 0 && id != 0 ? 0 : node.level();
  if (level == 0) throw refuse(" is undefined");
  if (level <= at_.top->level) {
    throw refuse(" is a node of level " + std::to_string(level) +
                 ", which is too high for a child of level " + std::to_string(at_.top->level));
  }
  ++at_.next;
  share(place);
  at_.last = {place, node.serial};
  if (archive_ != nullptr) state_->archived.push_back(node.archived());
}

void Reader::close_with_care() {
  const Token next = peek();
  if (next == token::kClose || next == token::kPartial) return close_unsaved();
  if (!token::is_close(next)) {
    throw error(next == token::kEnd ? "expected ')', but found '.'" : "a node has a third child");
  }
  const std::uint32_t place = place_to_define(token::id(next));
  if (!holds(at_.top->low) || !holds(at_.last)) refuse_children();
  if (archive_ != nullptr) archive_top_node();
  if (state_->weights) state_->weights->set(place, std::exchange(state_->open_weights[depth()], 0));
  Node node = at_.close_as(place);
  if (archive_ != nullptr) node.set_archived(last_archived());
  if (place >= first_paged_) node.level_and_flags |= Node::kShared;
  store(place, node);
  if (at_.next_serial > at_.last_serial) wrap_serials();
}

void Reader::close_unsaved() {
  if (*at_.next == token::kPartial) {
    reach_partial_mark(true);
  } else {
    ++at_.next;
    temporary_nodes_ += at_.top->side == Side::skipped ? 0 : 1;
  }
  if (at_.top->side != Side::skipped) {
    if (archive_ != nullptr) archive_top_node();
    at_.last = ReadCursor::kTemporary;
  }
  if (state_->weights) state_->open_weights[depth()] = 0;
  --at_.top;
}

void Reader::archive_top_node() {
  std::vector<Edge>& children = state_->archived;
  const Edge high = children.back() ^ (at_.top->side == Side::high_not);
  children.pop_back();
  children.back() = archive_->add(at_.top->level, children.back(), high);
}

Edge Reader::last_archived() const {
  return state_->archived.back();
}

std::uint32_t Reader::place_to_define(std::uint32_t id) {
  if (id > table()) {
    throw error("ID " + std::to_string(id) + " is above MaxID " + std::to_string(table()));
  }
  State& state = *state_;
  if (const std::uint32_t place = state.place_of(id); place != 0) return place;
  const std::size_t last_id = std::min<std::uint64_t>(table(), detail::kLargestId);
  if (state.scattered.empty() && id <= 2 * (nodes() - temporary_nodes_) + tuning::kLongestLeap) {
    reach(id, last_id);
    state.direct_ids =
        std::max<std::size_t>(id, std::min({nodes_.capacity() - 1, last_id, state.most_ids}));
    const bool is_usual =
        archive_ == nullptr && !state.paged && !state.is_outgrown && !state.weights;
    at_.quick_end = is_usual ? state.direct_ids + 1 : 0;
    return id;
  }
  const std::uint32_t place = state.last_place() + 1;
  reach(place, detail::kLargestId);
  state.scattered.add(id, place, state.may_page);
  return place;
}

/// Makes room for a place. Whatever a writer under the same cap can define stays in memory.
void Reader::reach(std::uint32_t place, std::size_t last_place) {
  State& state = *state_;
  if (state.paged) return;
  const bool is_crowded =
      place >= nodes_.capacity() &&
      (place > tuning::kMostIdsInMemory ||
       (place > table_for_memory(budget::limit()) &&
        (nodes_.bytes() >= share::kGrownTable.bytes() || !share::kHeadroom.is_free())));
  if (is_crowded && state.may_page) {
    state.paged.emplace(std::max(share::kExtra.bytes(), share::kPagedTable.bytes()));
    first_paged_ = nodes_.capacity();
  } else {
    state.is_outgrown |= place + state.scattered.weight() > state.most_ids;
    nodes_.reach(place, std::min(last_place, state.most_ids) + 1);
    at_.nodes = nodes_.data();
  }
  if (state.paged || state.is_outgrown) at_.quick_end = 0;
}

Cofactors Reader::archived_cofactors(Edge f) {
  return archive_->cofactors(f);
}

void Reader::refuse_children() const {
  throw error(at_.top->low == ReadCursor::kTemporary || at_.last == ReadCursor::kTemporary
                  ? "a node is saved over a temporary child"
                  : "a node is saved over a child whose ID has been given away");
}

void Reader::refuse_lost_child() const {
  throw error("a node is used after the ID of one of its children was given away");
}

/// Renumbers every node by its place. The old serials told which nodes have lost a child, so those
/// are marked first.
void Reader::wrap_serials() {
  const std::uint32_t last_place = state_->last_place();
  const auto renumber = [&](Definition& definition) {
    definition =
        holds(definition) ? Definition{definition.place, definition.place} : ReadCursor::kTemporary;
  };
  for (Frame* frame = state_->frames.data(); frame <= at_.top; ++frame) renumber(frame->low);
  renumber(at_.last);
  for (std::uint32_t place = 1; place <= last_place && archive_ == nullptr; ++place) {
    Node node = node_at(place);
    if (node.has_lost(node_at(node.low)) || node.has_lost(node_at(node.high >> 1))) {
      node.level_and_flags |= Node::kBroken;
      store(place, node);
    }
  }
  for (std::uint32_t place = 1; place <= last_place; ++place) {
    Node node = node_at(place);
    node.serial = place;
    store(place, node);
  }
  at_.next_serial = Node::kFirstSerial;
  ++wraps_;
}

void Reader::skim_to(std::size_t base) {
  while (depth() > base) {
    at_ = skim_usual_tokens(at_, &state_->frames[base]);
    if (depth() == base) return;
    if (at_.last == ReadCursor::kJustOpened) {
      child_with_care(false, Place::low);
    } else if (at_.top->side == Side::low) {
      child_with_care(false, Place::high);
    } else {
      close_with_care();
    }
  }
}

Edge Reader::skim(Edge f) {
  const std::size_t base = depth() - 1;
  try {
    skim_to(base);
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::partial_input || archive_ != nullptr) throw;
    at_.top = &state_->frames[base];
    at_.last = ReadCursor::kTemporary;
  }
  return ended(f);
}

void Reader::finish() {
  const Token next = peek();
  if (next == token::kPartial) {
    reach_partial_mark(true);
    throw Stopped(StopReason::partial_input);
  }
  if (next != token::kEnd) throw error("expected '.' after the last node");
  reach_mark(1);
  state_->complete = true;
}

bool Reader::drain() {
  if (state_->final_coverage) return state_->complete;
  archive_ = nullptr;
  state_->page_from_now_on();
  try {
    if (!state_->started) child_with_care(false, Place::root);
    skim_to(0);
    finish();
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::partial_input) throw;
  }
  return state_->complete;
}

Edge read_into(Archive& archive, Reader& reader) {
  reader.keep_in(archive);
  Edge root = reader.root();
  if (root.is_unread()) root = reader.skim(root);
  reader.finish();
  return root;
}

}  // namespace bddstream
