/**
 * How earlier kernels behaved, for the recordings that they made.
 *
 * <p>A <em>revision</em> numbers the kernel's behaviour, and every recording carries one. A <em>quirk</em> is something
 * that the guest could tell, or that changed what the kernel asked of its host, and that a later revision put right.
 */
@NullMarked
package dev.tdb.linux.internal.quirk;

import org.jspecify.annotations.NullMarked;
