/** Small programs that the build and the launcher run: they make the files that go with the command. */
@NullMarked
package dev.tdb.cli.internal.release;

import org.jspecify.annotations.NullMarked;
