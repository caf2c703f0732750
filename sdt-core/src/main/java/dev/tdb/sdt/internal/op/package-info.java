/**
 * The op set: its definition, the emitter that builds the ops of one guest instruction, and the interpreter.
 *
 * <p>An op names registers by <em>slot</em> (see {@link dev.tdb.sdt.internal.isa.RegisterFile}). Its second operand is
 * always a register plus a constant, so one form serves both.
 */
@NullMarked
package dev.tdb.sdt.internal.op;

import org.jspecify.annotations.NullMarked;
