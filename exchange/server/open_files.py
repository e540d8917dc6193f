"""Raises the limit on open files, which many systems start at only 256 or 1,024."""

import resource
from contextlib import suppress

_OTHER_FILES = 512  # Listeners, the control API's connections, the journal and so on.


def make_room(connections: int) -> int:
    """Raises the soft limit, as far as the hard one allows, and says how many will fit.

    Each connection is allowed two files, because a snapshot has one besides its socket.
    """
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * connections + _OTHER_FILES
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return connections
    with suppress(ValueError, OSError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return min(connections, max(soft - _OTHER_FILES, soft // 2) // 2)
