"""gdb's side of tdb, with one job to a module. tdb-gdb.py imports them all, in the order of their names.

A module sets itself up, with its commands and event handlers, as it is imported, which happens once in a gdb.
"""
