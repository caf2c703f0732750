/** Tests of what a user installs and reads: the launcher, the packages, and the commands in the manual. */
@NullMarked
package dev.tdb.cli.release;

import org.jspecify.annotations.NullMarked;
