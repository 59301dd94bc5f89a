"""Makes `fork` wait until no other thread is inside an operation.

The child has only the thread that forked. It could never finish another thread's operation, and
would inherit a session that is half changed and locked for ever.
"""

import os
import threading
import weakref

from ._native import Session

_sessions: weakref.WeakSet[Session] = weakref.WeakSet()
_held: list[Session] = []
_lock = threading.RLock()  # Guards both, and is held across the fork.


def watch(session: Session) -> None:
    with _lock:
        _sessions.add(session)


def _hold_all() -> None:
    _lock.acquire()
    for session in list(_sessions):
        session.hold()
        _held.append(session)


def _release_all() -> None:
    while _held:
        _held.pop().release()
    _lock.release()


os.register_at_fork(before=_hold_all, after_in_parent=_release_all, after_in_child=_release_all)
