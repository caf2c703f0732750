/**
 * Paged guest memory.
 *
 * <p>An <em>area</em> is a mapped range. A <em>page</em> exists once it is touched, and lies in a <em>frame</em>, an
 * array that neighbouring pages share. The read and write <em>tables</em> give the frame of each page that may be used
 * without further checks; a missing entry means the slow path. An <em>image</em> is a page's content in a snapshot.
 */
@NullMarked
package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.NullMarked;
