"""Gives tdb the arguments of `run` as they were typed. gdb before 18 drops their quotes, so `'>'` would look like `>`.

gdb has no event between reading them and starting the program. The first thread's is the next, and nothing has run.
"""

import gdb

from .link import ask, is_tdb, send


def _typed():
    """gdb 13 has the parameter `args` too, but `run` does not update it."""
    try:
        shown = ask("show args").encode()
    except UnicodeDecodeError as error:  # They are bytes, which need not be text.
        shown = error.object
    return shown.partition(b'"')[2].rpartition(b'"')[0]


def _thread_appeared(event):
    thread, inferior = event.inferior_thread, event.inferior_thread.inferior
    # In the middle of `attach`, gdb aborts at any command.
    started = thread.num == 1 and inferior is gdb.selected_inferior() and not inferior.was_attached
    if started and is_tdb() and inferior.connection.type == "extended-remote":
        typed = _typed()
        if typed:
            send("Qtdb.arguments:" + typed.hex())


gdb.events.new_thread.connect(_thread_appeared)
