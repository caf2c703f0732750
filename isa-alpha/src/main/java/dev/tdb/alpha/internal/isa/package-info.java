/**
 * The Alpha instruction set, as an EV67 has it: the decode table, the ops of each instruction, and its text.
 *
 * <p>The names are the architecture manual's: a <em>word</em> of data is 2 bytes, a <em>longword</em> 4 and a
 * <em>quadword</em> 8. <em>PAL</em> calls are served by the firmware and the kernel.
 */
@NullMarked
package dev.tdb.alpha.internal.isa;

import org.jspecify.annotations.NullMarked;
