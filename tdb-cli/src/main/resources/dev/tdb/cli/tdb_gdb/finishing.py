"""Has tdb stop a `finish`, `until` or `advance` whose frame is left by an exception or a long jump."""

import gdb

from . import hooks
from .resumes import on_resume
from .tunnel import send
from .unwinder import address, thread

_awaited = []


def _begin():
    """gdb is about to set a breakpoint where the selected frame returns to."""
    _awaited.clear()
    try:
        caller = gdb.selected_frame().older()
        while caller and caller.type() in (gdb.INLINE_FRAME, gdb.TAILCALL_FRAME):
            caller = caller.older()
        if caller:
            _awaited.append("await:%x,%x,%x" % (thread(), caller.pc(), address(caller.read_register("sp"))))
    except gdb.error:  # The command says so itself.
        pass


def _resuming(_event):
    while _awaited:
        send(_awaited.pop())


for _command in ("finish", "until", "advance"):
    hooks.before(_command, _begin)
on_resume(_resuming)
