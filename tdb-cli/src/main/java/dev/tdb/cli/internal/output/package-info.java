/**
 * The files that tdb writes for its user. None of them takes the place of anything but an earlier one of its kind.
 *
 * <p>A file is <em>claimed</em> before the run: checked, made if it is missing, and locked. An output <em>gives
 * way</em> when the program turns out to use that file: the file is as it was before, and the output gets another name.
 */
@NullMarked
package dev.tdb.cli.internal.output;

import org.jspecify.annotations.NullMarked;
