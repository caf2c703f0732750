/**
 * How system calls are served. A <em>family</em> serves related calls, by name.
 *
 * <p>A call never blocks the host thread. It returns a <em>wait</em> with the pc still at its trap, and is served again
 * from the start when its thread is woken, which may be for nothing.
 */
@NullMarked
package dev.tdb.linux.internal.call;

import org.jspecify.annotations.NullMarked;
