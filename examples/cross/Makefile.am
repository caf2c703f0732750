# make check LOG_COMPILER=tdb-sparc32plus
check_PROGRAMS = wire
TESTS = wire
