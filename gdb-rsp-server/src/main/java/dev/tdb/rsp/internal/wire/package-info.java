/**
 * Framing and transports: how packets reach the server, whatever they mean.
 *
 * <p>A <em>payload</em> is the text between {@code $} and {@code #}, held as a string with one char a byte. A
 * <em>link</em> is one connection, and a <em>conversation</em> is what the server keeps for the gdb at its other end.
 */
@NullMarked
package dev.tdb.rsp.internal.wire;

import org.jspecify.annotations.NullMarked;
