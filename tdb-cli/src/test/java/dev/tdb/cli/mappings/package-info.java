/** The translator and the debug engine together, on real instruction sets. */
@NullMarked
package dev.tdb.cli.mappings;

import org.jspecify.annotations.NullMarked;
