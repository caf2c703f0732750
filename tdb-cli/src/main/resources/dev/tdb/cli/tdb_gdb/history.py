"""The `tdb` commands, which show and move about in history."""

import gdb

from .link import monitor
from .travel import travel


class _HistoryCommand(gdb.Command):
    """Passes a command on to tdb's monitor."""

    HELP = {
        "when": "Show the time, and the range of history.\nUsage: tdb when",
        "bookmark": "Name the present time, or list the names.\nUsage: tdb bookmark [[delete] NAME]",
        "goto": "Go to a time or a bookmark.\nUsage: tdb goto TIME|+N|-N|NAME|start|end",
        "goto-output": "Go to the write that printed a text.\nUsage: tdb goto-output TEXT",
        "record": "Show or change how history is kept.\nUsage: tdb record [on|off|budget auto|SIZE|spacing auto|Nms|N]",
    }

    def __init__(self, name):
        self.__doc__ = self.HELP[name]
        super().__init__("tdb " + name, gdb.COMMAND_RUNNING)
        self.name = name

    def invoke(self, argument, _from_tty):
        self.dont_repeat()
        run = travel if self.name.startswith("goto") else monitor
        run("%s %s" % (self.name, argument))


class _Prefix(gdb.Command):
    """Commands of the tdb debug server."""

    def __init__(self):
        super().__init__("tdb", gdb.COMMAND_RUNNING, prefix=True)
        for name in _HistoryCommand.HELP:
            _HistoryCommand(name)

    def invoke(self, _argument, _from_tty):
        gdb.execute("help tdb")


_Prefix()
