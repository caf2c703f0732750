/** The meaning of each instruction, as ops: one class for each unit of the decode table. */
@NullMarked
package dev.tdb.sparc.internal.semantics;

import org.jspecify.annotations.NullMarked;
