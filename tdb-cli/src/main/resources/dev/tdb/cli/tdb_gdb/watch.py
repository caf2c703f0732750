"""One watchpoint: the memory that gdb watches for it, and its condition as bytecode."""

import collections
import re

import gdb

from .bytecode import Bytecode
from .link import ask

Range = collections.namedtuple("Range", "kind start length")


class _FrameGuard(gdb.Breakpoint):
    """Withdraws a condition on local variables once gdb would look for them in another frame."""

    def __init__(self, address, watch):
        super().__init__("*%#x" % address, internal=True)
        self.watch = watch

    def stop(self):
        self.watch.condition = None
        self.watch.owner.refresh(self.watch.owner.synchronize())
        return False


class Watch:
    """What is known of one of the user's watchpoints. Names are looked up where gdb did: in the frame selected then."""

    KINDS = {gdb.BP_HARDWARE_WATCHPOINT: 2, gdb.BP_READ_WATCHPOINT: 3, gdb.BP_ACCESS_WATCHPOINT: 4}
    LOCATION = "-location "

    def __init__(self, breakpoint, owner):
        self.breakpoint = breakpoint
        self.owner = owner
        self.location = None  # The range of a `watch -l`, which is fixed.
        self.radix = gdb.parameter("input-radix")  # gdb reads the watchpoint's numbers in this one ever after.
        self.guards = []
        self.spans = []
        self.forget()

    def forget(self):
        self.compiled = False
        self.address = self.value = self.condition = self.condition_text = None
        self.unguarded = []  # The addresses at which the condition still needs guards.
        self.length = 0

    def compile(self):
        """Compiles what is new. Before there is a process it does nothing."""
        try:
            frame = gdb.selected_frame()
        except gdb.error:
            return
        same_radix = self.radix == gdb.parameter("input-radix")
        if not self.compiled and same_radix:
            self.compiled = True
            self._compile_expression(frame)
        if self.breakpoint.condition != self.condition_text:
            self.condition_text = self.breakpoint.condition
            self.condition = None
            self.unguarded = []
            if self.condition_text and same_radix:
                self._compile_condition(frame)

    def covers(self, address):
        active = self.breakpoint.is_valid() and self.breakpoint.enabled
        return active and any(0 <= address - span.start < span.length for span in self.spans)

    def place_guards(self):
        """Waits for a resume: gdb 16 aborts if a breakpoint is made while it announces a watchpoint."""
        while self.guards and (self.condition is None or self.unguarded):
            self.guards.pop().delete()
        while self.unguarded and self.condition:
            self.guards.append(_FrameGuard(self.unguarded.pop(), self))

    def ranges(self):
        """Maps each range that gdb watches for this to the bytecode that filters it, or None. None if not known."""
        condition = self.condition.hex() if self.condition and not self.unguarded else None
        if self.location:
            found = {self.location: condition}
        elif self.address:
            start, pointers, _ = self.address.evaluate()
            found = {} if start is None else {(Bytecode.address(start), self.length): condition}
            found.update(dict.fromkeys(pointers))
        elif self.value:
            value, reads, moves = self.value.evaluate()
            if not self.condition_text and self.breakpoint.type == gdb.BP_HARDWARE_WATCHPOINT:
                condition = self.value.hex(unless_equal_to=value)
            found = dict.fromkeys(reads, None if moves else condition)
        else:
            return None
        return {Range(self.KINDS[self.breakpoint.type], *span): test for span, test in found.items()}

    def _compile_expression(self, frame):
        text = self.breakpoint.expression
        fixed = text.startswith(self.LOCATION)
        text = text[len(self.LOCATION):] if fixed else text
        try:
            address = Bytecode("&(%s)" % text, frame)
            self.length = int(gdb.parse_and_eval("sizeof(%s)" % text))
            if not fixed:
                self.address = address if self._stays_put(text, frame) else None
            elif not self.location:
                self.location = (Bytecode.address(address.evaluate()[0] or 0), self.length)
        except (RuntimeError, ValueError):
            try:
                self.value = Bytecode(text, frame) if not fixed and self._stays_put(text, frame) else None
            except (RuntimeError, ValueError):
                self.value = None

    def _compile_condition(self, frame):
        try:
            bytecode = Bytecode(self.condition_text, frame)
            if not self._stays_put(self.condition_text, frame):
                return
            if bytecode.uses_frame and not self._guard(frame):
                return
            self.condition = bytecode
        except (RuntimeError, ValueError):
            self.condition = None

    def _guard(self, frame):
        """gdb finds a condition's locals in the innermost frame of their function: makes sure that stays `frame`."""
        function = frame.function()
        if not function:
            return False
        newer = frame.newer()
        while newer and not (newer.function() and newer.function().name == function.name):
            newer = newer.newer()
        if newer or frame.type() != gdb.NORMAL_FRAME or len(gdb.selected_inferior().threads()) > 1:
            return False
        exits = [frame.older().pc()] if frame.older() else []
        self.unguarded = [int(function.value().address)] + exits
        return True

    @staticmethod
    def _stays_put(text, frame):
        """Whether every local variable in the text lies at one address for as long as its frame lives."""
        if "$" in text or "::" in text:
            return "$" not in text and not Bytecode(text, frame).uses_frame
        for name in re.findall(r"[A-Za-z_]\w*", text):
            symbol, is_member = gdb.lookup_symbol(name)
            name = "this" if is_member else name
            if is_member or (symbol and symbol.needs_frame):
                address = frame.read_var(name).address
                if address is None or "multi-location" in ask("info address " + name):
                    return False
                if Bytecode.address(Bytecode("&" + name, frame).evaluate()[0] or 0) != int(address):
                    return False
        return True
