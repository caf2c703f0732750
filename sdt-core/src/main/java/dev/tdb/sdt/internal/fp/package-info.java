/**
 * IEEE 754 arithmetic for any ISA. {@link dev.tdb.sdt.internal.fp.FastFloat} tells when the JVM's own result will do;
 * {@link dev.tdb.sdt.internal.fp.SoftFloat} does the rest exactly. {@link dev.tdb.sdt.internal.fp.HostFloat} has the
 * usual cases as ops, for compiled code, and {@link dev.tdb.sdt.internal.fp.ThoroughFloat} most others.
 *
 * <p>A result is <em>tiny</em> when it is not zero and lies below the least normal number. A <em>sticky bit</em> is a
 * last bit that stands for all the nonzero bits cut off beyond it.
 */
@NullMarked
package dev.tdb.sdt.internal.fp;

import org.jspecify.annotations.NullMarked;
