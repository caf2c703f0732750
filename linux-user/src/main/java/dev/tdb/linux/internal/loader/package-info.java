/**
 * Reads ELF files and lays out a new program's memory.
 *
 * <p>A <em>program</em> is a checked file with its <em>interpreter</em>, the dynamic linker. An <em>image</em> tells
 * where they were loaded. A file's <em>bias</em> is what was added to its addresses.
 */
@NullMarked
package dev.tdb.linux.internal.loader;

import org.jspecify.annotations.NullMarked;
