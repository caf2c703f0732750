/** A thread's registers and stack as gdb expects to see them. */
@NullMarked
package dev.tdb.sparc.internal.debug;

import org.jspecify.annotations.NullMarked;
