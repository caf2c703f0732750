/**
 * The one boundary between a guest and the outside world.
 *
 * <p>The kernel asks {@link dev.tdb.host.internal.Outside}, which turns each question into a <em>request</em> of
 * plain values. The <em>journal</em> passes it to a <em>host</em> and may log the <em>reply</em>, or gives a logged
 * reply again with no outside effect. A <em>handle</em> is the host's number for something open. An <em>arrival</em> is
 * what the outside does unasked; it takes effect at a <em>moment</em>, a number that the kernel counts the same in each
 * run.
 *
 * <p>The pages of mapped files go past the entries, through the {@link dev.tdb.host.internal.PageCache}. A
 * <em>version</em> is what such a page held from the start of an <em>epoch</em> on, and a <em>twin</em> is a page as it
 * was before the stores that its file has yet to get.
 *
 * <p>Paths, arguments and the environment are <em>byte strings</em>: one char for each byte, as in ISO 8859-1.
 */
@NullMarked
package dev.tdb.host.internal;

import org.jspecify.annotations.NullMarked;
