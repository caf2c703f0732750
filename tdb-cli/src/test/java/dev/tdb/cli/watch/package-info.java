/** Watchpoints, conditions and {@code dprintf}, through real gdb. */
@NullMarked
package dev.tdb.cli.watch;

import org.jspecify.annotations.NullMarked;
