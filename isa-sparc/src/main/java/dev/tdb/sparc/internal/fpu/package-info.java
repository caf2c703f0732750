/**
 * Floating-point results and exceptions. {@link dev.tdb.sparc.internal.fpu.ExactFpu} can do every operation;
 * {@link dev.tdb.sparc.internal.fpu.QuickFpu} does most cases on the JVM's arithmetic, and
 * {@link dev.tdb.sparc.internal.fpu.FpuShortcut} the usual ones as ops, with the same outcome.
 */
@NullMarked
package dev.tdb.sparc.internal.fpu;

import org.jspecify.annotations.NullMarked;
