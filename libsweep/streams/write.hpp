#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "bddstream/detail/hand_over.hpp"
#include "libsweep/kinds/numbers.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// An assignment, as the levels that are 1 in it, ascending.
using Assignment = std::vector<Level>;

/// The first assignment at or after a place in a stream, unless that is the end of the space.
std::optional<Assignment> assignment_at(const detail::Path& path);

/// Whether `a` comes first in the order of a stream.
bool precedes(const Assignment& a, const Assignment& b);

/// Carries `writer` on from wherever it stands to the end of the reduced function `f`, of which
/// only the part from there on matters. Returns the root. With `until` it leaves off before that
/// assignment, and returns nothing.
///
/// The bytes follow the writing rule for as long as the writer's table is of use. If it is not, and
/// may grow, MaxID is raised so that no node is written twice. `make_room` is called before the
/// table is filled, which takes much of the cap.
std::optional<Handle> write(const Diagram& f, Writer& writer,
                            const std::optional<Assignment>& until = {},
                            const std::function<void()>& make_room = {});

/// The same for a number stream, whose weights are those of `f`.
std::optional<Handle> write(const NumberDiagram& f, Writer& writer,
                            const std::optional<Assignment>& until = {},
                            const std::function<void()>& make_room = {});

}  // namespace bddstream::sweep
