/**
 * Host programs that a guest runs with {@code execve}. The guest's process stays as a stand-in, and <em>pumps</em>
 * bytes between the program and those of its standard descriptors that exist only in the guest.
 */
@NullMarked
package dev.tdb.linux.internal.program;

import org.jspecify.annotations.NullMarked;
