"""Hands the conditions of watchpoints to tdb, so that the program stops only when one holds.

gdb would test a condition itself, at a stop for every write. Whatever cannot be handed over is left to it.
"""

import collections
import itertools

import gdb

from .link import ask, send
from .resumes import on_resume
from .watch import Range, Watch


class _Decoys(gdb.Function):
    """Used by tdb: $_tdb_decoy(N) is the Nth address that its hidden watchpoint covers; -1 gives a new number."""

    def __init__(self):
        super().__init__("_tdb_decoy")
        self.addresses = []
        self.serial = itertools.count()

    def invoke(self, index):
        if index < 0:
            return next(self.serial)
        return self.addresses[int(index)] if int(index) < len(self.addresses) else 0


class _Hook(gdb.Breakpoint):
    """A hidden watchpoint on the first byte of every watched range, whose value is new at every look.

    gdb remembers a watchpoint's value from its last stop, and tdb has dropped the writes since. gdb checks watchpoints
    oldest first, so this one is the chance to make it read the value from just before the write.
    """

    SLOTS = 256

    def __init__(self, owner):
        slot = "$_tdb_decoy({0:#x}) ? (!*(char *) $_tdb_decoy({0:#x}), "
        expression = "".join(slot.format(index) for index in range(self.SLOTS)) + "0" + ") : 0" * self.SLOTS
        super().__init__("(%s), $_tdb_decoy(-1)" % expression, gdb.BP_WATCHPOINT, gdb.WP_WRITE, True)
        self.owner = owner
        self.primed = False
        self.enabled = False

    def stop(self):
        primed, self.primed = self.primed, False
        reply = "" if primed else send("Qtdb.otherside:1")
        if reply.startswith("at:"):
            try:
                self._prime([watch for watch in self.owner.watches.values() if watch.covers(int(reply[3:], 16))])
            finally:
                if not self.primed:
                    self.show_present()
        if not self.primed:
            self.owner.synchronize()
        return False

    def show_present(self):
        self.primed = False
        send("Qtdb.otherside:0")
        ask("maint flush dcache")

    def _prime(self, watches):
        # gdb would take a read for a write, if the value seemed new and this watchpoint were hit too.
        stale = [watch for watch in watches if watch in self.owner.filtered or watch.spans[0].kind == 3]
        self.owner.refresh(stale)
        # gdb 13 warns if a watchpoint of several ranges stops just after a refresh. So where it can, this lets gdb
        # find nothing changed now, and has tdb report the write again.
        if any(len(watch.spans) > 1 for watch in stale) and all(watch.spans[0].kind == 2 for watch in watches):
            self.primed = send("Qtdb.again") == "OK"


class _Watchpoints:
    """Keeps tdb told of the conditions of all watchpoints."""

    def __init__(self):
        self.decoys = _Decoys()
        self.watches = {}
        self.filtered = []
        self.told = False
        self.at_stop = self.calling = False
        self.hook = None
        self._make_hook()
        gdb.events.breakpoint_created.connect(self._created)
        gdb.events.breakpoint_modified.connect(self._modified)
        gdb.events.breakpoint_deleted.connect(self._deleted)
        on_resume(self._resuming)
        gdb.events.stop.connect(self._stopped)
        gdb.events.inferior_call.connect(self._call)
        gdb.events.exited.connect(self._forget)
        gdb.events.clear_objfiles.connect(self._forget)

    def synchronize(self):
        """Sends the filters as they are now, and returns the watchpoints that have lost theirs."""
        ranges, watches = self._collect()
        starts = sorted({span.start for span, _ in ranges if self._is_readable(span.start)})
        filters = collections.defaultdict(list)
        for span, test in ranges:
            shared = any(other_test is None and self._overlap(span, other) for other, other_test in ranges)
            if not shared and span.start in starts and len(starts) <= _Hook.SLOTS:
                filters[span].append(test)
        items = ["%d,%x,%x,%s" % (*span, ",".join(tests)) for span, tests in filters.items()]
        if filters:
            self.decoys.addresses = starts
        if filters or self.hook.enabled:
            real = {span for span, _ in ranges}
            items += ["0,%x,1" % start for start in self.decoys.addresses if Range(2, start, 1) not in real]
        if items or self.told:
            self.told = send("Qtdb.watch:" + ";".join(items)) == "OK" and bool(items)
        now = [watch for watch in watches if self.told and any(span in filters for span in watch.spans)]
        self.filtered, withdrawn = now, [watch for watch in self.filtered if watch not in now]
        return withdrawn

    def refresh(self, watches):
        """Makes gdb read the values of watchpoints again, which it does on enabling one."""
        for watch in watches:
            if watch.breakpoint.is_valid() and watch.breakpoint.enabled:
                ask("maint flush dcache")
                watch.breakpoint.enabled = False
                watch.breakpoint.enabled = True

    def _collect(self):
        """The ranges of all watchpoints, and whose they are; none if one of them is not understood."""
        ranges, watches = [], []
        for breakpoint in gdb.breakpoints():
            if breakpoint.type in Watch.KINDS and breakpoint.enabled and breakpoint.visible:
                watch = self.watches.get(breakpoint.number)
                found = watch.ranges() if watch else None
                if found is None or len(gdb.inferiors()) > 1:
                    return [], []
                ranges += found.items()
                watch.spans = list(found)
                watches.append(watch)
        return ranges, watches

    def _make_hook(self):
        try:
            self.hook = _Hook(self)
        except RuntimeError:
            self.hook = None  # Not C's syntax, or hardware watchpoints are off.

    def _created(self, breakpoint):
        if self.hook and breakpoint.visible and breakpoint.type in Watch.KINDS:
            self.watches[breakpoint.number] = Watch(breakpoint, self)
            self._modified(breakpoint)

    def _modified(self, breakpoint):
        if breakpoint.number in self.watches:
            self.watches[breakpoint.number].compile()

    def _deleted(self, breakpoint):
        if breakpoint.number in self.watches:
            self.watches[breakpoint.number].condition = None

    def _call(self, event):
        """After a call gdb looks at the stop before it again, and warns if the hook was hit and has several ranges."""
        self.calling = self.at_stop and isinstance(event, gdb.InferiorCallPreEvent)
        if self.calling:
            self.decoys.addresses = []

    def _stopped(self, _event):
        self.at_stop = True
        if self.watches and self.hook.primed:
            self.hook.show_present()

    def _forget(self, _event):
        for watch in self.watches.values():
            watch.forget()

    def _resuming(self, _event):
        if self.calling:  # gdb watches nothing in a call.
            return
        self.at_stop = False
        if not self.watches or not self.hook.is_valid():
            return
        for number, watch in list(self.watches.items()):
            if watch.breakpoint.is_valid():
                watch.compile()
            else:
                del self.watches[number]
            watch.place_guards()
        if self.hook.enabled:
            self.hook.enabled = False
        self._make_room()
        self.refresh(self.synchronize())
        if self.filtered:
            self.hook.enabled = True

    def _make_room(self):
        """gdb cannot read a value above its max-value-size, and so would never see it change."""
        limit = gdb.parameter("max-value-size") or -1
        large = [watch for watch in self.watches.values() if 0 < limit < watch.length]
        if large:
            ask("set max-value-size %#x" % max(watch.length for watch in large))
            self.refresh(large)

    @staticmethod
    def _overlap(a, b):
        return a.kind == b.kind and a.start < b.start + b.length and b.start < a.start + a.length

    @staticmethod
    def _is_readable(address):
        try:
            return address != 0 and len(gdb.selected_inferior().read_memory(address, 1)) == 1
        except gdb.MemoryError:
            return False


_watchpoints = _Watchpoints()
