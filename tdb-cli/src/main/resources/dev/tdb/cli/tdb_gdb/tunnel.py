"""Sends packets from inside an unwinder.

gdb drops its frames whenever Python sends a packet, and then crashes if it was making one. It lets an unwinder search
and read memory, so a packet travels as the pattern of a search, and its reply as the memory that is read next.
"""

import gdb

from .link import has_greeted_tdb

_MARK = b"\0tdb-packet\0"


def send(packet):
    """Returns the reply, which is empty if the target is not tdb."""
    if not has_greeted_tdb():
        return ""
    inferior, pattern = gdb.selected_inferior(), _MARK + packet.encode("latin-1")
    length = inferior.search_memory(0, len(pattern), pattern)
    return inferior.read_memory(0, length).tobytes().decode("latin-1") if length else ""
