/**
 * Compiles hot code to JVM bytecode. The debug engine does not know of it.
 *
 * <p>A <em>region</em> is the code that has been seen to run from one entry up to the return of its function, loops
 * included, as one method of one hidden class. Guest calls are JVM calls. Registers are cached in locals and written
 * through to the register file, so the state is exact wherever a region <em>departs</em> to the dispatcher. A
 * <em>guard</em> is the check of a memory access, which later ones near the same pointer share.
 *
 * <p>The phases are {@code RegionBuilder}, {@code Flow} and {@code RegionWriter}; the last two run in the
 * background. {@code Regions} decides what to compile.
 */
@NullMarked
package dev.tdb.sdt.internal.compiler;

import org.jspecify.annotations.NullMarked;
