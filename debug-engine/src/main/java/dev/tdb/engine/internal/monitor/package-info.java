/** The commands behind gdb's {@code monitor}. Text has one char for each byte on the wire. */
@NullMarked
package dev.tdb.engine.internal.monitor;

import org.jspecify.annotations.NullMarked;
