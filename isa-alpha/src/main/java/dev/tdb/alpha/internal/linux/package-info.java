/** Linux on Alpha: calling conventions, signal frames, traps, and the calls that it took over from OSF/1. */
@NullMarked
package dev.tdb.alpha.internal.linux;

import org.jspecify.annotations.NullMarked;
