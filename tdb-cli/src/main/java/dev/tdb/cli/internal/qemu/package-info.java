/** Standing in for qemu-user: its command line, its variables, and what each of its options means for tdb. */
@NullMarked
package dev.tdb.cli.internal.qemu;

import org.jspecify.annotations.NullMarked;
