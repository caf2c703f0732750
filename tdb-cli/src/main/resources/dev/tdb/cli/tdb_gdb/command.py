"""Makes gdb commands of functions."""

import gdb


class Command(gdb.Command):
    """A command that passes its argument to a function, whose docstring is its help."""

    def __init__(self, name, function):
        self.__doc__ = "\n".join(line.strip() for line in function.__doc__.splitlines())
        super().__init__(name, gdb.COMMAND_RUNNING)
        self.function = function

    def invoke(self, argument, _from_tty):
        self.dont_repeat()
        try:
            self.function(argument.strip())
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None
