"""Talks to gdb, and through it to tdb."""

import gdb


def ask(command):
    """Runs a gdb command and returns what it would have printed."""
    return gdb.execute(command, to_string=True)


def send(packet):
    """Sends a packet and returns the reply, which is empty if the target is not tdb."""
    try:
        return gdb.selected_inferior().connection.send_packet(packet).decode("latin-1")
    except (AttributeError, RuntimeError):  # No remote target, or a gdb before 12.
        return ""


def monitor(command):
    """Runs one of tdb's monitor commands, which prints for itself."""
    try:
        gdb.execute("monitor " + command)
    except gdb.error as error:
        raise gdb.GdbError("tdb %s failed: %s" % (command.split()[0], error)) from None
