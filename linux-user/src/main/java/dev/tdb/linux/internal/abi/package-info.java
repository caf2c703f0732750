/**
 * What an instruction set tells Linux about itself.
 *
 * <p>An <em>ABI</em> is one ISA in one mode with its system call convention. Its <em>table</em> holds the numbers and
 * struct <em>layouts</em> of its kernel headers, under their C names. Everything else in this module uses the neutral
 * {@link dev.tdb.host.internal.Errno} and {@link dev.tdb.linux.internal.abi.Signal}.
 */
@NullMarked
package dev.tdb.linux.internal.abi;

import org.jspecify.annotations.NullMarked;
