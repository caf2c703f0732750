"""gdb's own bookmark commands, on tdb's history."""

import itertools
import re

import gdb

from .command import Command
from .link import ask, is_tdb, monitor
from .travel import travel


class _Bookmarks:
    """gdb's numbered bookmarks, which it has for no remote target. Number N is tdb's bookmark gdb-N.

    The commands replace gdb's for good, so they wait until the target is tdb.
    """

    def __init__(self):
        self.addresses = {}
        self.numbers = itertools.count(1)
        self.installed = False
        gdb.events.stop.connect(self._install)
        self._install(None)

    def _install(self, _event):
        if not self.installed and is_tdb():
            self.installed = True
            Command("bookmark", self._save)
            Command("goto-bookmark", self._go)
            Command("info bookmarks", self._list)
            Command("delete bookmark", self._delete)

    def _save(self, _argument):
        """Give the present time a number, for goto-bookmark.
        Usage: bookmark"""
        frame, number = gdb.newest_frame(), next(self.numbers)
        address, line = frame.pc(), frame.find_sal().line
        monitor("bookmark gdb-%d" % number)
        self.addresses[number] = address
        gdb.write("Saved bookmark %d at %#x (line %d)\n" % (number, address, line))

    def _go(self, argument):
        """Go to a numbered bookmark, or to either end of history.
        Usage: goto-bookmark NUMBER|start|begin|end"""
        if argument in ("start", "begin", "end"):
            travel("goto " + ("end" if argument == "end" else "start"))
        elif argument and self._number(argument) in self.addresses:
            travel("goto gdb-%d" % self._number(argument))
        else:
            raise gdb.GdbError("No bookmark #%s." % argument if argument else "Command requires an argument.")

    def _list(self, argument):
        """List the numbered bookmarks, with their addresses and times.
        Usage: info bookmarks [NUMBER|FIRST-LAST]..."""
        kept = ask("monitor bookmark") if self.addresses else ""
        times = {int(number): time for number, time in re.findall(r"^gdb-(\d+) is (.*)", kept, re.MULTILINE)}
        rows = ["   %d       %#x    '%s'\n" % (n, self.addresses[n], times[n]) for n in self._chosen(argument)
                if n in times]
        gdb.write("".join(rows) or "No bookmarks.\n")

    def _delete(self, argument):
        """Delete numbered bookmarks, or all of them.
        Usage: delete bookmark [NUMBER|FIRST-LAST]..."""
        for number in self._chosen(argument):
            del self.addresses[number]
            try:
                ask("monitor bookmark delete gdb-%d" % number)
            except gdb.error:
                pass  # It has gone with its history.

    def _chosen(self, argument):
        chosen = set() if argument else set(self.addresses)
        for word in argument.split():
            first, _, last = word.partition("-")
            low, high = self._number(first), self._number(last or first)
            found = {number for number in self.addresses if low <= number <= high}
            if not found:
                gdb.write("No bookmark #%s.\n" % word)
            chosen |= found
        return sorted(chosen)

    @staticmethod
    def _number(word):
        """As gdb reads the number of a breakpoint: decimal in any radix, or a convenience variable."""
        if word.startswith("$"):
            return int(gdb.parse_and_eval(word))
        if not word.isdecimal():
            raise gdb.GdbError("'%s' is not the number of a bookmark." % word)
        return int(word)


_bookmarks = _Bookmarks()
