/**
 * Fuzzing. A <i>target</i> feeds arbitrary bytes to one part of tdb, and throws only if tdb did something other than
 * accept or refuse them. Guests run in a <i>sandbox</i>, which has a scratch folder and nothing else of the host.
 */
@NullMarked
package dev.tdb.cli.fuzz;

import org.jspecify.annotations.NullMarked;
