/**
 * Sockets. Unix sockets between guests are the guest's own, so a checkpoint holds what is in them, until a host process
 * has to share one; all others are the host's. Addresses, options and ancillary data are kept in the <em>host's
 * form</em>, and a {@link dev.tdb.linux.internal.net.Shape} converts them where they meet guest memory.
 */
@NullMarked
package dev.tdb.linux.internal.net;

import org.jspecify.annotations.NullMarked;
