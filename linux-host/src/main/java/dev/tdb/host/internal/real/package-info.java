/**
 * The machine that tdb runs on, reached through the JDK's public API and Linux's {@code /proc} alone.
 *
 * <p>The JDK cannot make a pipe or a terminal non-blocking, so an <em>inlet</em> or <em>outlet</em> does their waiting
 * on a thread of its own. What the JDK lacks altogether is left to a <em>tool</em>, such as {@code stty}.
 */
@NullMarked
package dev.tdb.host.internal.real;

import org.jspecify.annotations.NullMarked;
