/**
 * Run control: what a debugger asks of a running system, with no word of packets, Linux, an ISA or any
 * debugger's habits.
 *
 * <p>A <em>session</em> controls one program and its descendants. A <em>resume</em> says which threads may run and how;
 * it ends in a <em>halt</em>, at which all threads stand still. Signals are in gdb's numbering.
 */
@NullMarked
package dev.tdb.engine.internal.session;

import org.jspecify.annotations.NullMarked;
