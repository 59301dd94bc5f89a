#include "bddstream/detail/spool.hpp"

#include <algorithm>
#include <utility>

namespace bddstream::detail {

Spool::Spool(std::string name, const std::function<void(Output&)>& write) : name_(std::move(name)) {
  Output output = Output::to_function(
      [&](std::string_view block) { file_->write_at(file_->size(), block); }, name_);
  write(output);
  output.commit();
}

Input Spool::open() const {
  return Input::from_function(
      [file = file_, offset = std::uint64_t{0}](std::span<char> buffer) mutable {
        const std::size_t count = std::min<std::uint64_t>(buffer.size(), file->size() - offset);
        file->read_at(std::exchange(offset, offset + count), buffer.first(count));
        return count;
      },
      name_);
}

}  // namespace bddstream::detail
