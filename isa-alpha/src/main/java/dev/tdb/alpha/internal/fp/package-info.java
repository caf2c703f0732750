/**
 * Floating-point arithmetic, as helpers.
 *
 * <p>{@link dev.tdb.alpha.internal.fp.ExactIeee} defines the IEEE instructions. {@link
 * dev.tdb.alpha.internal.fp.CheckedIeee} does most cases on the JVM's arithmetic, and {@link
 * dev.tdb.alpha.internal.fp.IeeeShortcut} the usual ones as ops, with the same outcome.
 *
 * <p><em>Software completion</em> is the kernel's finishing of an instruction with
 * the /S qualifier that the hardware gave up on. S and T are IEEE single and double; F, G and D are the VAX ones.
 */
@NullMarked
package dev.tdb.alpha.internal.fp;

import org.jspecify.annotations.NullMarked;
