#pragma once

namespace bddstream::tools {

/// SIGINT asks the work to stop, and a later one ends the process. SIGTERM, SIGHUP and SIGPIPE end
/// it at once, leaving no unfinished file. Passing the file size limit becomes a failed write.
void handle_signals();

/// Asks the work to stop after this long.
void start_timeout(double seconds);

/// Ends the process as the signal does by default, so that its parent can tell.
[[noreturn]] void die_of(int signal);

}  // namespace bddstream::tools
