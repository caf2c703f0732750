/** The {@code tdb} command: its entry point, and what its subcommands share. */
@NullMarked
package dev.tdb.cli.internal;

import org.jspecify.annotations.NullMarked;
