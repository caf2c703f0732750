/**
 * The kernel's state, as plain values that a checkpoint copies.
 *
 * <p>The <em>world</em> is all of it. A <em>task</em> is a guest thread. A task that waits sleeps on a
 * <em>channel</em>, which names what may wake it. Signal numbers and masks here are the guest's own.
 */
@NullMarked
package dev.tdb.linux.internal.task;

import org.jspecify.annotations.NullMarked;
