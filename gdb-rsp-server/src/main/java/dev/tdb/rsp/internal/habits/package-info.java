/**
 * The one place that knows gdb's habits. The protocol says what gdb asks for, but not why: that a breakpoint is the end
 * of a step, that some edits are a function call, that a value was never read. Each class here makes one such guess,
 * and acts on it with the plain verbs of the debug engine. {@link dev.tdb.rsp.internal.habits.Adapter} is their front.
 *
 * <p>gdb <em>steps in software</em>: it sets breakpoints wherever the next instruction may lead, and continues. To
 * <em>step over</em> a breakpoint that a thread stands at, it withdraws that one for such a step. A stop is
 * <em>seen</em> if gdb shows it to its user, and is otherwise one of gdb's own.
 */
@NullMarked
package dev.tdb.rsp.internal.habits;

import org.jspecify.annotations.NullMarked;
