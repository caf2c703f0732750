/** Loading, memory, signals, threads and processes, as guest programs and their users see them. */
@NullMarked
package dev.tdb.cli.kernel;

import org.jspecify.annotations.NullMarked;
