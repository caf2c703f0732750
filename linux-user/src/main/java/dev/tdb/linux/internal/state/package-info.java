/** Deep copies of kernel state, from which checkpoints are made. */
@NullMarked
package dev.tdb.linux.internal.state;

import org.jspecify.annotations.NullMarked;
