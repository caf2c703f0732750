/** Stock gdb, and raw packets, against the installed command. */
@NullMarked
package dev.tdb.cli.gdb;

import org.jspecify.annotations.NullMarked;
