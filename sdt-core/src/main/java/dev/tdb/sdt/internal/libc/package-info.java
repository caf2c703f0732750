/** The way into the host's C library, and the host memory that lies outside the Java heap. */
@NullMarked
package dev.tdb.sdt.internal.libc;

import org.jspecify.annotations.NullMarked;
