"""Finds the later pieces of source lines that the line table has in several.

Before version 15, gdb ends a step backwards at the start of any piece, and so in the middle of its line.
"""

import gdb

STOPS_AT_PIECES = int(gdb.VERSION.split(".")[0]) < 15

# A function has about as many pieces as lines. One that has more than this is left as it is.
_MOST = 1000

_INSTRUCTION = 4


def pieces(pc):
    """The (start, end) of each such piece in the function around an address, and the lone instructions before them."""
    space = gdb.current_progspace()
    block, function = space.block_for_pc(pc), None
    while block:
        block, function = block.superblock, block if block.function else function
    later, lone, before, first = [], [], None, None
    at, end = (function.start, function.end) if function else (0, 0)
    while at < end and len(later) < _MOST:
        place = space.find_pc_line(at)
        if not place.symtab or not place.last or place.last < at:
            break
        line = place.symtab.filename, place.line
        if line == before:
            later.append((at, place.last + 1))
            lone += [first] if at - first == _INSTRUCTION else []
        else:
            first = at
        before, at = line, place.last + 1
    return later, lone
