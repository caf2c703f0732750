/** Waiting for several files at once, and the files that stand for events: counters, timers and signals. */
@NullMarked
package dev.tdb.linux.internal.event;

import org.jspecify.annotations.NullMarked;
