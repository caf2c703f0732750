/**
 * Floating-point results and exceptions. {@link dev.tdb.sparc.internal.fpu.ExactFpu} can do every operation;
 * {@link dev.tdb.sparc.internal.fpu.QuickFpu} does the usual cases on the JVM's arithmetic, with the same outcome.
 */
@NullMarked
package dev.tdb.sparc.internal.fpu;

import org.jspecify.annotations.NullMarked;
