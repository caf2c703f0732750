/**
 * The command line, described once in {@link dev.tdb.cli.internal.args.Command} and {@link
 * dev.tdb.cli.internal.args.Option}. Picocli's model, and with it the help, is built from those two tables.
 */
@NullMarked
package dev.tdb.cli.internal.args;

import org.jspecify.annotations.NullMarked;
