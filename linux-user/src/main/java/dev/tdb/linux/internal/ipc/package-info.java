/**
 * Shared memory segments, semaphore sets and message queues. They belong to one guest: its processes share them, the
 * host never sees them, and they end with it.
 */
@NullMarked
package dev.tdb.linux.internal.ipc;

import org.jspecify.annotations.NullMarked;
