"""Tells which of gdb's commands is running. gdb has no event for that, only hooks."""

import collections

import gdb

from .link import ask

_listeners = collections.defaultdict(list)


def before(command, listener):
    """Calls a function before each use of a command. A hook that the user has already keeps its lines."""
    if command not in _listeners:
        try:
            lines = ask("show user hook-" + command).splitlines()[1:]
        except gdb.error:
            lines = []
        call = "python __import__('sys').modules[%r].run(%r)" % (__name__, command)
        with gdb.with_parameter("confirm", False):
            ask("\n".join(["define hook-" + command, call] + lines + ["end"]))
    _listeners[command].append(listener)


def run(command):
    for listener in _listeners[command]:
        listener()
