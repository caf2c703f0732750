"""Mends a backtrace that has lost its way, as on a smashed stack: all frames then come from tdb."""

import re

import gdb

from . import hooks
from .link import ask, is_tdb
from .unwinder import UNWINDER, is_outermost

# The frames that are looked at. gdb keeps them, so a backtrace costs no more for it.
_REACH = 200


def _chain():
    """The pcs of the selected thread's frames, and whether they end as a sound stack does."""
    pcs, frame, last = [], gdb.newest_frame(), None
    try:
        while frame and len(pcs) < _REACH:
            pcs.append(frame.pc())
            frame, last = frame.older(), frame if frame.pc() or not last else last
        return pcs, bool(frame) or last.name() == "main" or _begins_stack(last)
    except gdb.error:
        return pcs, False


def _begins_stack(frame):
    verdict = is_outermost(frame)
    if verdict is not None:
        return verdict
    name = frame.name() or ""
    return bool(re.search("^$|start|clone|context", name) or (not frame.function() and gdb.solib_name(frame.pc())))


def _look_again(distrust):
    UNWINDER.distrust = distrust
    gdb.invalidate_cached_frames()
    return _chain()


def _mend(patient):
    """Only a user who has asked for a backtrace is kept waiting while tdb replays the run."""
    if not is_tdb() or not gdb.selected_thread() or not gdb.selected_thread().is_stopped():
        return
    own, sound = _chain()
    if sound:
        return
    level = gdb.selected_frame().level()
    pcs, sound = _look_again(True)
    count = 1
    while patient and not sound and count < _REACH:
        count = max(2 * count, len(pcs) + 1)
        more = "#%d " % (count - 1) in ask("monitor backtrace %d" % count)
        pcs, sound = _look_again(True)
        patient = more
    if pcs == own:
        _look_again(False)
    frame = gdb.newest_frame()
    while frame.level() < level and frame.older():
        frame = frame.older()
    frame.select()


def _guarded(patient):
    try:
        _mend(patient)
    except gdb.error:  # The backtrace is about to say what is wrong.
        pass


hooks.before("backtrace", lambda: _guarded(True))
gdb.events.stop.connect(lambda event: _guarded(False) if isinstance(event, gdb.SignalEvent) else None)
