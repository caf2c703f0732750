"""The command `look`, which prints where a random session stands in a form that is the same on every gdb."""

import re

import gdb

DEEPEST = 60


def _text(read):
    try:
        return str(read()).replace("\n", " ")
    except (gdb.error, ValueError) as error:
        return "<error: %s>" % error


def _variables(frame):
    try:
        block = frame.block()
    except RuntimeError:
        return
    while block and not block.is_static:
        yield from (symbol for symbol in block if symbol.needs_frame)
        block = None if block.function else block.superblock


def _describe(frame):
    place = frame.find_sal()
    kinds = {gdb.INLINE_FRAME: "INLINE", gdb.TAILCALL_FRAME: "TAIL_CALL", gdb.SIGTRAMP_FRAME: "SIGNAL"}
    scalars = [symbol for symbol in _variables(frame) if symbol.type.strip_typedefs().code == gdb.TYPE_CODE_INT]
    return (
        "frame",
        kinds.get(frame.type(), "NORMAL"),
        "%x" % frame.pc(),
        frame.name() or "??",
        place.symtab.filename if place.symtab else "",
        str(place.line),
        ",".join("%s=%s" % (symbol.name, _text(lambda: symbol.value(frame))) for symbol in scalars),
    )


class _Look(gdb.Command):
    """Print the time, the thread, the global variables, the breakpoints and the frames."""

    def invoke(self, argument, _from_tty):
        when = "time 0" if argument == "host" else gdb.execute("monitor when", to_string=True)
        rows = [
            ("time", re.search(r"(?m)^time (\d+)", when).group(1)),
            ("thread", str(gdb.selected_thread().ptid[1])),
            ("globals", ",".join(name + "=" + _text(lambda: gdb.parse_and_eval(name))
                                 for name in ("total", "cells[0]", "cells[1]", "cells[2]", "cells[3]"))),
            ("points", ",".join(str(point.number) for point in gdb.breakpoints() if point.visible)),
        ]
        frame = gdb.newest_frame()
        while frame and frame.pc() and len(rows) < DEEPEST:
            rows.append(_describe(frame))
            try:
                frame = frame.older()
            except gdb.error:
                frame = None
        rows.append(("notice", " ".join(re.findall(r"(?m)^tdb: .*", when))))
        gdb.write("".join("\t".join(row) + "\n" for row in rows))


_Look("look", gdb.COMMAND_STATUS)
