/**
 * Where the processor's state lies among the op machine's registers, and how it is read and written as a whole.
 *
 * <p>A <em>window</em> is the ins and locals of one frame. It is <em>resident</em> while it is held in registers;
 * to <em>spill</em> it is to move it to its frame's <em>save area</em> on the stack, and to <em>fill</em> it is to
 * bring it back.
 */
@NullMarked
package dev.tdb.sparc.internal.state;

import org.jspecify.annotations.NullMarked;
