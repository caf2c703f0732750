/** Tests of tdb in qemu-user's place: its command line, binfmt_misc and build systems. */
@NullMarked
package dev.tdb.cli.qemu;

import org.jspecify.annotations.NullMarked;
