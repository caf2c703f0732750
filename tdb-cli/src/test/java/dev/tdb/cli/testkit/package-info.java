/**
 * Runs the real things: cross compilers, the tdb command, qemu-user and gdb. A <i>guest</i> is a program built for an
 * ABI; the <i>host build</i> of the same source and qemu, the <i>peer</i>, are the oracles. Every process has a time
 * limit, and a missing tool is a failure. The benchmarks use this package too, so it needs nothing but the JDK.
 */
@NullMarked
package dev.tdb.cli.testkit;

import org.jspecify.annotations.NullMarked;
