/**
 * What each packet means. A <em>family</em> is a class that serves related packets; {@link
 * dev.tdb.rsp.internal.packets.Families} lists them, and the answer to {@code qSupported} is what they offer.
 */
@NullMarked
package dev.tdb.rsp.internal.packets;

import org.jspecify.annotations.NullMarked;
