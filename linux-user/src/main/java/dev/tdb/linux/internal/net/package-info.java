/**
 * Sockets. TCP and UDP are the host's. Unix sockets between guests are the guest's own, so a checkpoint holds what is
 * in them; a Unix stream socket with a path reaches host processes too.
 */
@NullMarked
package dev.tdb.linux.internal.net;

import org.jspecify.annotations.NullMarked;
