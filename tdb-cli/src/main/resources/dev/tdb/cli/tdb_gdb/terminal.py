"""Gives the user the terminal, in the user's own modes, at the stops that the user sees. tdb takes it back at a resume.

tdb cannot tell those from gdb's own stops, of which a `next` has many. At these the program must keep its modes: a
child of it may be running, and a password may be being typed.
"""

import os

import gdb

from .link import send, shares_terminal


class _Terminal:
    def __init__(self):
        self.stopped = True
        self.before_calls = []
        gdb.events.cont.connect(self._resumed)
        gdb.events.stop.connect(self._take)
        gdb.events.before_prompt.connect(self._take)  # A command that fails half-way ends with no stop.
        gdb.events.inferior_call.connect(self._call)

    def _resumed(self, _event):
        self.stopped = False

    def _take(self, _event=None):
        self.stopped = True
        if shares_terminal():
            send("Qtdb.stopped")

    def _call(self, event):
        """A call into the program ends with no stop. The user sees that of `print f()`, but not that of a condition."""
        if isinstance(event, gdb.InferiorCallPreEvent):
            self.before_calls.append(self.stopped)
            self.stopped = False
        elif self.before_calls and self.before_calls.pop():
            self._take()


if any(os.isatty(descriptor) for descriptor in range(3)):
    _terminal = _Terminal()
