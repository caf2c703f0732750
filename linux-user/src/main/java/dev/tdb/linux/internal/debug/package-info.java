/** The kernel as a debugger sees it: the implementation of {@link dev.tdb.sdt.internal.system}. */
@NullMarked
package dev.tdb.linux.internal.debug;

import org.jspecify.annotations.NullMarked;
