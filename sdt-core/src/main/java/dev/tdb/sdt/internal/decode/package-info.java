/**
 * Turns one guest instruction into ops, with the productions and probes that match it. Native mode, the translator and
 * the compiler all start here.
 *
 * <p>A <em>transfer</em> is the jump or branch that ends an instruction. The <em>prelude</em> is the ops that
 * productions and inline probes put before the instruction's own, its <em>body</em>.
 */
@NullMarked
package dev.tdb.sdt.internal.decode;

import org.jspecify.annotations.NullMarked;
