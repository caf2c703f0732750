/** The state of an Alpha thread: where each register lies, and what the bits of the control registers mean. */
@NullMarked
package dev.tdb.alpha.internal.state;

import org.jspecify.annotations.NullMarked;
