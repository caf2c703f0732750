"""Steps to an address one instruction at a time, and checks at each that a backtrace finds main and its variable."""

import gdb


def check_every_instruction(end):
    steps, faults = 0, []
    while gdb.newest_frame().pc() != end:
        trace = gdb.execute("backtrace", to_string=True)
        frame = gdb.newest_frame()
        while frame.older():
            frame = frame.older()
        if frame.name() != "main" or int(frame.read_var("mark")) != 0x5EED:
            faults.append(trace)
        gdb.execute("stepi", to_string=True)
        steps += 1
    print("%d steps, %d faults\n%s" % (steps, len(faults), "\n".join(faults[:3])))
