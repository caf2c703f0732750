/**
 * Runs a world, one transition after another.
 *
 * <p>A <em>transition</em> is an instruction, a switch of task, the entry to a system call or an attempt at it, the
 * choice or the delivery of a signal, or a debugger's edit. Each adds one to the <em>time</em>. The next one depends
 * only on the world and on what the journal holds, so stopping between any two changes nothing. A <em>note</em> is a
 * debugger's doing, kept in the journal.
 */
@NullMarked
package dev.tdb.linux.internal.kernel;

import org.jspecify.annotations.NullMarked;
