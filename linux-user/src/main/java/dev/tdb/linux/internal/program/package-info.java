/**
 * Host programs that a guest runs with {@code execve}. The guest's process stays as a stand-in. It <em>lends</em> the
 * program its files, and <em>relays</em> the output that a recording has to hold.
 */
@NullMarked
package dev.tdb.linux.internal.program;

import org.jspecify.annotations.NullMarked;
