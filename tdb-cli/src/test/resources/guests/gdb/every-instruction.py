"""Steps to an address one instruction at a time, and checks at each that a backtrace finds main and its variable."""

import gdb


def _fault():
    trace = gdb.execute("backtrace", to_string=True)
    frame = gdb.newest_frame()
    while frame.older():
        frame = frame.older()
    return [] if frame.name() == "main" and int(frame.read_var("mark")) == 0x5EED else [trace]


def check_every_instruction(end):
    """A loop's instructions are checked on its first lap: a throw takes some 50,000 steps."""
    steps, faults, seen = 0, [], set()
    while gdb.newest_frame().pc() != end:
        place = gdb.newest_frame().pc(), int(gdb.newest_frame().read_register("sp"))
        faults += [] if place in seen else _fault()
        seen.add(place)
        last = gdb.newest_frame().name()
        gdb.execute("stepi", to_string=True)
        steps += 1
    faults += [] if last in ("main", "tour") else ["a step in %s ran on to the end" % last]
    print("%d steps, %d faults\n%s" % (steps, len(faults), "\n".join(faults[:3])))
