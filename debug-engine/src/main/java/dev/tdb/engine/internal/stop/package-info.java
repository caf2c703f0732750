/**
 * The breakpoints and watchpoints that gdb has asked for, with their conditions.
 *
 * <p>gdb removes and inserts all of them around every stop, so a request is only noted, and <em>arming</em> at a resume
 * applies the net change. A <em>trap</em> is an unconditional breakpoint in the code, and a <em>guard</em> is the
 * production that tests a conditional one. A <em>filter</em> is the condition of a watchpoint.
 */
@NullMarked
package dev.tdb.engine.internal.stop;

import org.jspecify.annotations.NullMarked;
