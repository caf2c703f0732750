/**
 * Paged guest memory.
 *
 * <p>An <em>area</em> is a mapped range. A <em>page</em> exists once it is touched, and is <em>seated</em> in the
 * <em>slot</em> of the <em>arena</em> that its address's low bits name. The read and write <em>tables</em> tell whether
 * it is <em>open</em>, and may be used without further checks; if not, an access takes the slow path. An <em>image</em>
 * is a page's content in a snapshot. A <em>stretch</em> is a part of a watched page that stores can treat alike.
 *
 * <p>A <em>fence</em> has the host's MMU close the slots that cannot be read.
 *
 * <p>A <em>frame</em> is a page that something else owns, such as a file. Pages hold <em>leases</em> on it.
 */
@NullMarked
package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.NullMarked;
