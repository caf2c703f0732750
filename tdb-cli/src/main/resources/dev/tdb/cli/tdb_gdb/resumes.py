"""gdb's `cont` event, less the one that `attach` sends before it has a thread: gdb aborts if asked for one then."""

import gdb


class _Resumes:
    def __init__(self):
        self.handlers = []
        self.attaching = False
        gdb.events.new_thread.connect(self._thread_added)
        gdb.events.stop.connect(self._stopped)
        gdb.events.cont.connect(self._resuming)

    def _thread_added(self, event):
        thread, inferior = event.inferior_thread, event.inferior_thread.inferior
        self.attaching = thread.num == 1 and inferior.was_attached and inferior is gdb.selected_inferior()

    def _stopped(self, _event):
        self.attaching = False

    def _resuming(self, event):
        attaching, self.attaching = self.attaching, False
        for handler in [] if attaching else self.handlers:
            handler(event)


on_resume = _Resumes().handlers.append
