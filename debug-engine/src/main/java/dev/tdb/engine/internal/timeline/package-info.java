/**
 * Going back in time, by checkpoint and replay.
 *
 * <p>The <em>frontier</em> is the latest time reached, and everything before it is the <em>past</em>. To <em>seek</em>
 * a time is to restore a checkpoint before it and replay up to it. On the way a <em>ladder</em> of ever closer
 * checkpoints is left, so that the next step back replays only some hundred instructions. A <em>detour</em> is what a
 * debugger does in the past, until it is known whether that changes the future.
 */
@NullMarked
package dev.tdb.engine.internal.timeline;

import org.jspecify.annotations.NullMarked;
