"""Brings back a program that has ended, by attaching to the process that tdb has kept in its history."""

import gdb

from .link import ask, send


class _Revival:
    def __init__(self):
        self.revived = False
        gdb.events.exited.connect(self._ended)
        if hasattr(gdb.events, "gdb_exiting"):
            gdb.events.gdb_exiting.connect(self._quitting)

    def revive(self, pid):
        """Gives gdb that process again, at the start of its history."""
        self.revived = True
        # Not captured: gdb 18 would keep the new process from a front end too.
        gdb.execute("with exec-file-mismatch off -- with suppress-cli-notifications on -- attach %d" % pid)

    def _ended(self, event):
        self.revived &= any(other.pid and other is not event.inferior for other in gdb.inferiors())

    def _quitting(self, _event):
        """gdb would leave it running, as it does any process that it has attached to."""
        for inferior in gdb.inferiors():
            if self.revived and inferior.pid:
                ask("kill inferiors %d" % inferior.num)


revive = _Revival().revive


def ended_process():
    """The process that can be brought back, or 0."""
    if gdb.selected_inferior().pid:
        return 0
    reply = send("qtdb.ended")
    return int(reply[1:], 16) if reply.startswith("P") else 0
