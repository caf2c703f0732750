/**
 * How system calls are served. The <em>call table</em> has a <em>row</em> for each, which names its arguments and its
 * <em>handler</em>: the <em>family</em> that serves it and related calls, by name.
 *
 * <p>A call never blocks the host thread. It returns a <em>wait</em> with the pc still at its trap, and is served again
 * from the start when its thread is woken, which may be for nothing.
 */
@NullMarked
package dev.tdb.linux.internal.call;

import org.jspecify.annotations.NullMarked;
