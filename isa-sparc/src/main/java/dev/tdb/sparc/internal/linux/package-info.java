/**
 * Linux on SPARC, as a 64-bit kernel serves programs of both widths: registers at a system call, software traps and
 * signal frames. The numbers and structs are in the tables {@code sparc32.abi} and {@code sparc64.abi}.
 */
@NullMarked
package dev.tdb.sparc.internal.linux;

import org.jspecify.annotations.NullMarked;
