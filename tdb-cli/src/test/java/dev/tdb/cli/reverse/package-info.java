/** Reverse execution, from end to end. */
@NullMarked
package dev.tdb.cli.reverse;

import org.jspecify.annotations.NullMarked;
