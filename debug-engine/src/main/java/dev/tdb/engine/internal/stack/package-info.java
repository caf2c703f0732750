/**
 * A thread's callers, from the calls that it was seen to make.
 *
 * <p>Compiled code does not report its calls, so a stack may be known only from some frame inwards. The rest is then
 * <em>guessed</em> from the calling convention, or <em>recalled</em> by a replay.
 */
@NullMarked
package dev.tdb.engine.internal.stack;

import org.jspecify.annotations.NullMarked;
