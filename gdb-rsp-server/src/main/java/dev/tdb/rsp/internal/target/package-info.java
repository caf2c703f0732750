/**
 * The programs that a server holds, and the host threads that run them.
 *
 * <p>The <em>target</em> is all of them together. A <em>runner</em> is one session with its own host thread. Everything
 * here belongs to the event loop, which may touch a session only while its runner is idle.
 */
@NullMarked
package dev.tdb.rsp.internal.target;

import org.jspecify.annotations.NullMarked;
