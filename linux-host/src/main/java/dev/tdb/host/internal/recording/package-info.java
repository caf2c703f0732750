/**
 * Recording files: how a run was started, and then its journal. The file is a row of checksummed, compressed
 * <em>chunks</em>, each of whole <em>items</em>. {@code docs/recordings.md} gives the format.
 */
@NullMarked
package dev.tdb.host.internal.recording;

import org.jspecify.annotations.NullMarked;
