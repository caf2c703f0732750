"""gdb's side of tdb. `tdb debug` loads this file; in any other gdb, `source` it before setting watchpoints.

gdb tests the condition of a watchpoint itself, at a stop for every write. This file hands the condition to tdb as
agent bytecode, so that the program stops only when it holds. Whatever cannot be handed over is left to gdb.
It also has the commands that move in time.
"""

import collections
import inspect
import itertools
import operator
import re

import gdb


def _tdb_ask(command):
    return gdb.execute(command, to_string=True)


def _tdb_send(packet):
    """Sends a packet and returns the reply, which is empty if the target is not tdb."""
    try:
        return gdb.selected_inferior().connection.send_packet(packet).decode("latin-1")
    except (AttributeError, RuntimeError):  # No remote target, or a gdb before 12.
        return ""


_TdbRange = collections.namedtuple("_TdbRange", "kind start length")


class _TdbBytecode:
    """An expression compiled by gdb, with the registers of one frame built in as constants."""

    MASK = (1 << 64) - 1
    CODES = {
        "add": 0x02, "sub": 0x03, "mul": 0x04, "div_signed": 0x05, "div_unsigned": 0x06, "rem_signed": 0x07,
        "rem_unsigned": 0x08, "lsh": 0x09, "rsh_signed": 0x0A, "rsh_unsigned": 0x0B, "log_not": 0x0E,
        "bit_and": 0x0F, "bit_or": 0x10, "bit_xor": 0x11, "bit_not": 0x12, "equal": 0x13, "less_signed": 0x14,
        "less_unsigned": 0x15, "ext": 0x16, "ref8": 0x17, "ref16": 0x18, "ref32": 0x19, "ref64": 0x1A,
        "if_goto": 0x20, "goto": 0x21, "const64": 0x25, "end": 0x27, "dup": 0x28, "pop": 0x29, "zero_ext": 0x2A,
        "swap": 0x2B, "pick": 0x32, "rot": 0x33,
    }
    OPERAND_BYTES = {"ext": 1, "zero_ext": 1, "pick": 1, "if_goto": 2, "goto": 2, "const64": 8}
    LISTED_BYTES = dict(OPERAND_BYTES, const8=1, const16=2, const32=4, reg=2)
    BINARY = {
        "add": operator.add, "sub": operator.sub, "mul": operator.mul, "bit_and": operator.and_,
        "bit_or": operator.or_, "bit_xor": operator.xor, "equal": operator.eq, "less_unsigned": operator.lt,
        "div_unsigned": operator.floordiv, "rem_unsigned": operator.mod,
        "lsh": lambda a, b: a << (b & 63), "rsh_unsigned": lambda a, b: a >> (b & 63),
    }
    SIGNED = {
        "less_signed": operator.lt,
        "rsh_signed": lambda a, b: a >> (b & 63),
        "div_signed": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
        "rem_signed": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
    }

    def __init__(self, expression, frame):
        listing = _tdb_ask("maint agent-eval %s(%s)" % (self._scope(frame), expression))
        rows = self._rows(listing)
        index_at = {offset: index for index, (offset, _, _) in enumerate(rows)}
        self.uses_frame = any(name == "reg" for _, name, _ in rows)
        self.steps = []
        for _, name, operand in rows:
            if name == "reg":
                name, operand = "const64", int(frame.read_register(operand)) & self.MASK
            elif name in ("const8", "const16", "const32"):
                name = "const64"
            elif name.endswith("goto"):
                if operand not in index_at:
                    raise gdb.error("gdb's listing is not understood")
                operand = index_at[operand]
            elif name not in self.CODES:
                raise gdb.error("tdb has no use for the opcode " + name)
            self.steps.append((name, operand))

    @classmethod
    def _rows(cls, listing):
        """Each (offset, name, operand). The offsets prove that none was missed, however gdb words its listing."""
        rows, expected = [], 0
        for offset, name, text in re.findall(r"^ *(\d+) +([a-z_0-9]+) *(-?\d+)? *$", listing, re.MULTILINE):
            size = cls.LISTED_BYTES.get(name, 0)
            if int(offset) != expected or bool(text) != bool(size):
                raise gdb.error("gdb's listing is not understood")
            rows.append((expected, name, int(text or 0) & (1 << 8 * size) - 1))
            expected += 1 + size
        if not rows or rows[-1][1] != "end":
            raise gdb.error("gdb's listing is not understood")
        return rows

    @staticmethod
    def _scope(frame):
        """gdb compiles for the newest frame, or else for a source line."""
        if not frame.newer():
            return ""
        place = frame.find_sal()
        if not place.symtab:
            raise gdb.error("the frame has no source line")
        return "-at '%s':%d, " % (place.symtab.filename, place.line)

    def hex(self, unless_equal_to=None):
        """The bytecode; or, given a value, bytecode that tests whether the expression differs from it."""
        steps = self.steps
        if unless_equal_to is not None:
            steps = steps[:-1] + [("const64", unless_equal_to), ("sub", 0), ("end", 0)]
        offsets = [0]
        for name, _ in steps:
            offsets.append(offsets[-1] + 1 + self.OPERAND_BYTES.get(name, 0))
        return "".join(
            "%02x" % self.CODES[name]
            + (offsets[operand] if name.endswith("goto") else operand)
            .to_bytes(self.OPERAND_BYTES.get(name, 0), "big")
            .hex()
            for name, operand in steps
        )

    def evaluate(self):
        """Returns the value (None if it fails), the (start, length) of each read, and whether those can change."""
        stack, reads, moves, index = [], [], False, 0  # Each entry: a value, and whether it came from memory.
        while True:
            name, operand = self.steps[index]
            index += 1
            try:
                if name == "end":
                    return stack[-1][0], reads, moves
                if name.endswith("goto"):
                    moves = True
                    index = operand if name == "goto" or stack.pop()[0] else index
                elif name.startswith("ref"):
                    address, loaded = stack.pop()
                    moves |= loaded
                    reads.append((self.address(address), int(name[3:]) // 8))
                    stack.append((self._load(*reads[-1]), True))
                else:
                    self._compute(name, operand, stack)
            except (gdb.MemoryError, ZeroDivisionError):
                return None, reads, True

    @staticmethod
    def address(value):
        return value & (1 << 8 * gdb.lookup_type("char").pointer().sizeof) - 1

    @staticmethod
    def _load(address, length):
        order = "big" if "big endian" in _tdb_ask("show endian") else "little"
        return int.from_bytes(gdb.selected_inferior().read_memory(address, length).tobytes(), order)

    @staticmethod
    def _signed(value, bits=64):
        sign = 1 << bits - 1
        return (value & sign - 1) - (value & sign)

    def _compute(self, name, operand, stack):
        if name == "const64":
            stack.append((operand, False))
        elif name in ("dup", "pick"):
            stack.append(stack[-1 - operand])
        elif name == "pop":
            stack.pop()
        elif name in ("swap", "rot"):
            stack.insert(len(stack) - (2 if name == "swap" else 3), stack.pop())
        elif name in self.BINARY or name in self.SIGNED:
            (b, b_loaded), (a, a_loaded) = stack.pop(), stack.pop()
            if name in self.BINARY:
                result = self.BINARY[name](a, b)
            else:
                result = self.SIGNED[name](self._signed(a), self._signed(b))
            stack.append((int(result) & self.MASK, a_loaded or b_loaded))
        else:
            a, loaded = stack.pop()
            if name == "ext":
                a = self._signed(a, operand)
            elif name == "zero_ext":
                a &= (1 << operand) - 1
            else:
                a = ~a if name == "bit_not" else int(not a)
            stack.append((a & self.MASK, loaded))


class _TdbFrameGuard(gdb.Breakpoint):
    """Withdraws a condition on local variables once gdb would look for them in another frame."""

    def __init__(self, address, watch):
        super().__init__("*%#x" % address, internal=True)
        self.watch = watch

    def stop(self):
        self.watch.condition = None
        self.watch.owner.refresh(self.watch.owner.synchronize())
        return False


class _TdbWatch:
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
            self.guards.append(_TdbFrameGuard(self.unguarded.pop(), self))

    def ranges(self):
        """Maps each range that gdb watches for this to the bytecode that filters it, or None. None if not known."""
        condition = self.condition.hex() if self.condition and not self.unguarded else None
        if self.location:
            found = {self.location: condition}
        elif self.address:
            start, pointers, _ = self.address.evaluate()
            found = {} if start is None else {(_TdbBytecode.address(start), self.length): condition}
            found.update(dict.fromkeys(pointers))
        elif self.value:
            value, reads, moves = self.value.evaluate()
            if not self.condition_text and self.breakpoint.type == gdb.BP_HARDWARE_WATCHPOINT:
                condition = self.value.hex(unless_equal_to=value)
            found = dict.fromkeys(reads, None if moves else condition)
        else:
            return None
        return {_TdbRange(self.KINDS[self.breakpoint.type], *span): test for span, test in found.items()}

    def _compile_expression(self, frame):
        text = self.breakpoint.expression
        fixed = text.startswith(self.LOCATION)
        text = text[len(self.LOCATION):] if fixed else text
        try:
            address = _TdbBytecode("&(%s)" % text, frame)
            self.length = int(gdb.parse_and_eval("sizeof(%s)" % text))
            if not fixed:
                self.address = address if self._stays_put(text, frame) else None
            elif not self.location:
                self.location = (_TdbBytecode.address(address.evaluate()[0] or 0), self.length)
        except (RuntimeError, ValueError):
            try:
                self.value = _TdbBytecode(text, frame) if not fixed and self._stays_put(text, frame) else None
            except (RuntimeError, ValueError):
                self.value = None

    def _compile_condition(self, frame):
        try:
            bytecode = _TdbBytecode(self.condition_text, frame)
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
            return "$" not in text and not _TdbBytecode(text, frame).uses_frame
        for name in re.findall(r"[A-Za-z_]\w*", text):
            symbol, is_member = gdb.lookup_symbol(name)
            name = "this" if is_member else name
            if is_member or (symbol and symbol.needs_frame):
                address = frame.read_var(name).address
                if address is None or "multi-location" in _tdb_ask("info address " + name):
                    return False
                if _TdbBytecode.address(_TdbBytecode("&" + name, frame).evaluate()[0] or 0) != int(address):
                    return False
        return True


class _TdbDecoys(gdb.Function):
    """Used by tdb: $_tdb_decoy(N) is the Nth address that its hidden watchpoint covers; -1 gives a new number."""

    def __init__(self):
        super().__init__("_tdb_decoy")
        self.addresses = []
        self.serial = itertools.count()

    def invoke(self, index):
        if index < 0:
            return next(self.serial)
        return self.addresses[int(index)] if int(index) < len(self.addresses) else 0


class _TdbHook(gdb.Breakpoint):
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
        reply = "" if primed else _tdb_send("Qtdb.otherside:1")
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
        _tdb_send("Qtdb.otherside:0")
        _tdb_ask("maint flush dcache")

    def _prime(self, watches):
        # gdb would take a read for a write, if the value seemed new and this watchpoint were hit too.
        stale = [watch for watch in watches if watch in self.owner.filtered or watch.spans[0].kind == 3]
        self.owner.refresh(stale)
        # gdb 13 warns if a watchpoint of several ranges stops just after a refresh. So where it can, this lets gdb
        # find nothing changed now, and has tdb report the write again.
        if any(len(watch.spans) > 1 for watch in stale) and all(watch.spans[0].kind == 2 for watch in watches):
            self.primed = _tdb_send("Qtdb.again") == "OK"


class _TdbWatchpoints:
    """Keeps tdb told of the conditions of all watchpoints."""

    def __init__(self):
        self.decoys = _TdbDecoys()
        self.watches = {}
        self.filtered = []
        self.told = False
        self.hook = None
        self._make_hook()
        gdb.events.breakpoint_created.connect(self._created)
        gdb.events.breakpoint_modified.connect(self._modified)
        gdb.events.breakpoint_deleted.connect(self._deleted)
        gdb.events.cont.connect(self._resuming)
        gdb.events.stop.connect(self._stopped)
        gdb.events.exited.connect(self._forget)
        gdb.events.clear_objfiles.connect(self._forget)

    def synchronize(self):
        """Sends the filters as they are now, and returns the watchpoints that have lost theirs."""
        ranges, watches = self._collect()
        starts = sorted({span.start for span, _ in ranges if self._is_readable(span.start)})
        filters = collections.defaultdict(list)
        for span, test in ranges:
            shared = any(other_test is None and self._overlap(span, other) for other, other_test in ranges)
            if not shared and span.start in starts and len(starts) <= _TdbHook.SLOTS:
                filters[span].append(test)
        items = ["%d,%x,%x,%s" % (*span, ",".join(tests)) for span, tests in filters.items()]
        if filters:
            self.decoys.addresses = starts
        if filters or self.hook.enabled:
            real = {span for span, _ in ranges}
            items += ["0,%x,1" % start for start in self.decoys.addresses if _TdbRange(2, start, 1) not in real]
        if items or self.told:
            self.told = _tdb_send("Qtdb.watch:" + ";".join(items)) == "OK" and bool(items)
        now = [watch for watch in watches if self.told and any(span in filters for span in watch.spans)]
        self.filtered, withdrawn = now, [watch for watch in self.filtered if watch not in now]
        return withdrawn

    def refresh(self, watches):
        """Makes gdb read the values of watchpoints again, which it does on enabling one."""
        for watch in watches:
            if watch.breakpoint.is_valid() and watch.breakpoint.enabled:
                _tdb_ask("maint flush dcache")
                watch.breakpoint.enabled = False
                watch.breakpoint.enabled = True

    def _collect(self):
        """The ranges of all watchpoints, and whose they are; none if one of them is not understood."""
        ranges, watches = [], []
        for breakpoint in gdb.breakpoints():
            if breakpoint.type in _TdbWatch.KINDS and breakpoint.enabled and breakpoint.visible:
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
            self.hook = _TdbHook(self)
        except RuntimeError:
            self.hook = None  # Not C's syntax, or hardware watchpoints are off.

    def _created(self, breakpoint):
        if self.hook and breakpoint.visible and breakpoint.type in _TdbWatch.KINDS:
            self.watches[breakpoint.number] = _TdbWatch(breakpoint, self)
            self._modified(breakpoint)

    def _modified(self, breakpoint):
        if breakpoint.number in self.watches:
            self.watches[breakpoint.number].compile()

    def _deleted(self, breakpoint):
        if breakpoint.number in self.watches:
            self.watches[breakpoint.number].condition = None

    def _stopped(self, _event):
        if self.watches and self.hook.primed:
            self.hook.show_present()

    def _forget(self, _event):
        for watch in self.watches.values():
            watch.forget()

    def _resuming(self, _event):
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
            _tdb_ask("set max-value-size %#x" % max(watch.length for watch in large))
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


if "_tdb_watchpoints" not in globals():
    _tdb_watchpoints = _TdbWatchpoints()


def _tdb_monitor(command):
    try:
        gdb.execute("monitor " + command)
    except gdb.error as error:
        raise gdb.GdbError("tdb %s failed: %s" % (command.split()[0], error)) from None


def _tdb_when():
    try:
        return _tdb_ask("monitor when")
    except gdb.error:
        return ""


def _tdb_travel(command):
    """Runs a monitor command that moves in time. One that fails may have gone part of the way."""
    before, arrived = _tdb_when(), False
    try:
        _tdb_monitor(command)
        arrived = True
    finally:
        if arrived or _tdb_when() != before:
            _tdb_look_again()
            _tdb_stop_here()


def _tdb_look_again():
    """Makes gdb forget what it has read, and selects the thread whose turn it is."""
    for command in ("maint flush register-cache", "maint flush dcache", "info threads"):
        _tdb_ask(command)
    threads = gdb.selected_inferior().threads()
    turn = re.search(r"in thread (\d+)", _tdb_when())
    running = [thread for thread in threads if turn and thread.ptid[1] == int(turn.group(1))]
    (running or threads)[0].switch()
    _tdb_ask("sharedlibrary")
    for breakpoint in gdb.breakpoints():
        if breakpoint.type in _TdbWatch.KINDS and breakpoint.enabled:
            breakpoint.enabled = False
            breakpoint.enabled = True


def _tdb_stop_here():
    """Gives gdb, and so its front end, a real stop: a resume that tdb answers without running anything."""
    if _tdb_send("Qtdb.stay:1") != "OK":
        gdb.execute("frame")
        return
    try:
        gdb.execute("continue")
    finally:
        _tdb_send("Qtdb.stay:0")


class _TdbHistoryCommand(gdb.Command):
    """Passes a command on to tdb's monitor."""

    HELP = {
        "when": "Show the time, and the range of history.\nUsage: tdb when",
        "bookmark": "Name the present time, or list the names.\nUsage: tdb bookmark [NAME]",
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
        run = _tdb_travel if self.name.startswith("goto") else _tdb_monitor
        run("%s %s" % (self.name, argument))


class _TdbCommand(gdb.Command):
    """A command that passes its argument to a function, whose docstring is its help."""

    def __init__(self, name, function):
        self.__doc__ = inspect.getdoc(function)
        super().__init__(name, gdb.COMMAND_RUNNING)
        self.function = function

    def invoke(self, argument, _from_tty):
        self.dont_repeat()
        try:
            self.function(argument.strip())
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None


class _TdbBookmarks:
    """gdb's numbered bookmarks, which it has for no remote target. Number N is tdb's bookmark gdb-N.

    The commands replace gdb's for good, so they wait until the target is tdb.
    """

    def __init__(self):
        self.addresses = {}
        self.numbers = itertools.count(1)
        self.asked = None
        self.installed = False
        gdb.events.stop.connect(self._install)
        self._install(None)

    def _install(self, _event):
        connection = getattr(gdb.selected_inferior(), "connection", None)
        if self.installed or connection is self.asked:
            return
        self.asked = connection
        self.installed = _tdb_send("Qtdb.stay:0") == "OK"
        if self.installed:
            _TdbCommand("bookmark", self._save)
            _TdbCommand("goto-bookmark", self._go)
            _TdbCommand("info bookmarks", self._list)
            _TdbCommand("delete bookmark", self._delete)

    def _save(self, _argument):
        """Give the present time a number, for goto-bookmark.
        Usage: bookmark"""
        frame, number = gdb.newest_frame(), next(self.numbers)
        address, line = frame.pc(), frame.find_sal().line
        _tdb_monitor("bookmark gdb-%d" % number)
        self.addresses[number] = address
        gdb.write("Saved bookmark %d at %#x (line %d)\n" % (number, address, line))

    def _go(self, argument):
        """Go to a numbered bookmark, or to either end of history.
        Usage: goto-bookmark NUMBER|start|begin|end"""
        if argument in ("start", "begin", "end"):
            _tdb_travel("goto " + ("end" if argument == "end" else "start"))
        elif argument and self._number(argument) in self.addresses:
            _tdb_travel("goto gdb-%d" % self._number(argument))
        else:
            raise gdb.GdbError("No bookmark #%s." % argument if argument else "Command requires an argument.")

    def _list(self, argument):
        """List the numbered bookmarks, with their addresses and times.
        Usage: info bookmarks [NUMBER|FIRST-LAST]..."""
        kept = _tdb_ask("monitor bookmark") if self.addresses else ""
        times = {int(number): time for number, time in re.findall(r"^gdb-(\d+) is (.*)", kept, re.MULTILINE)}
        rows = ["   %d       %#x    '%s'\n" % (n, self.addresses[n], times[n]) for n in self._chosen(argument)
                if n in times]
        gdb.write("".join(rows) or "No bookmarks.\n")

    def _delete(self, argument):
        """Delete numbered bookmarks, or all of them.
        Usage: delete bookmark [NUMBER|FIRST-LAST]..."""
        for number in self._chosen(argument):
            del self.addresses[number]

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


if "_tdb_bookmarks" not in globals():
    _tdb_bookmarks = _TdbBookmarks()


class _TdbPrefix(gdb.Command):
    """Commands of the tdb debug server."""

    def __init__(self):
        super().__init__("tdb", gdb.COMMAND_RUNNING, prefix=True)
        for name in _TdbHistoryCommand.HELP:
            _TdbHistoryCommand(name)

    def invoke(self, _argument, _from_tty):
        gdb.execute("help tdb")


_TdbPrefix()
