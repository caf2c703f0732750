/**
 * Floating-point arithmetic, as the bodies of helpers. Each takes Fa, Fb and the instruction word.
 *
 * <p>IEEE instructions have three tiers, each of which hands what it cannot decide to the next: {@link
 * dev.tdb.alpha.internal.fp.QuickIeee}, {@link dev.tdb.alpha.internal.fp.CheckedIeee} and {@link
 * dev.tdb.alpha.internal.fp.ExactIeee}. <em>Software completion</em> is the kernel's finishing of an instruction with
 * the /S qualifier that the hardware gave up on. S and T are IEEE single and double; F, G and D are the VAX ones.
 */
@NullMarked
package dev.tdb.alpha.internal.fp;

import org.jspecify.annotations.NullMarked;
