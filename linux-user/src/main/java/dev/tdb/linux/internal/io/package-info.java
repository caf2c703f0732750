/** The system calls on files, by family. They keep no state: that is in {@code dev.tdb.linux.internal.file}. */
@NullMarked
package dev.tdb.linux.internal.io;

import org.jspecify.annotations.NullMarked;
