/** The subcommands that run programs, and the wiring of a program to a server. */
@NullMarked
package dev.tdb.cli.internal.command;

import org.jspecify.annotations.NullMarked;
