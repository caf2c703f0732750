/** The process that tdb runs as: how it was started, its environment, and the programs on its search path. */
@NullMarked
package dev.tdb.cli.internal.process;

import org.jspecify.annotations.NullMarked;
