/** {@code --strace}: a line for each system call. */
@NullMarked
package dev.tdb.linux.internal.trace;

import org.jspecify.annotations.NullMarked;
