/**
 * The guests' part of {@code /proc}. The host's folder of the same number describes the JVM, so of that only what a
 * guest has in common with it is let through, such as the mounts.
 */
@NullMarked
package dev.tdb.linux.internal.proc;

import org.jspecify.annotations.NullMarked;
