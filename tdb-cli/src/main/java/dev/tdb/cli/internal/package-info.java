/** The {@code tdb} command's entry point. */
@NullMarked
package dev.tdb.cli.internal;

import org.jspecify.annotations.NullMarked;
