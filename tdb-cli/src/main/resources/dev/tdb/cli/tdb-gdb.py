"""gdb's side of tdb. `tdb debug` loads this file; in any other gdb, `source` it. Once is enough, and twice is harmless.

It imports every module of the folder tdb_gdb, which lies beside it.
"""


def _load_tdb(loader):
    import os
    import sys

    folder = os.path.dirname(os.path.realpath(loader))
    # Python's caches would litter an installed tdb.
    before = sys.path, sys.dont_write_bytecode
    sys.path, sys.dont_write_bytecode = sys.path + [folder], True
    try:
        for name in sorted(os.listdir(os.path.join(folder, "tdb_gdb"))):
            if name.endswith(".py") and name[0].isalpha():
                __import__("tdb_gdb." + name[:-3])
    finally:
        sys.path, sys.dont_write_bytecode = before


_load_tdb(__file__)
