/** The system calls that work on memory, threads, processes, signals and time: one family to a class. */
@NullMarked
package dev.tdb.linux.internal.family;

import org.jspecify.annotations.NullMarked;
