/** SPARC V8, V8+ and V9 in user mode. One V9 processor serves all three; 32-bit programs have 32-bit addresses. */
@NullMarked
package dev.tdb.sparc.internal;

import org.jspecify.annotations.NullMarked;
