/** What passes between a guest and the world: files, streams, sockets, policies and recordings. */
@NullMarked
package dev.tdb.cli.io;

import org.jspecify.annotations.NullMarked;
