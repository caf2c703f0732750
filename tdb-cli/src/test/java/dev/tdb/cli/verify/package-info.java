/** {@code tdb verify}: that it passes a sound translator, and fails a broken one. */
@NullMarked
package dev.tdb.cli.verify;

import org.jspecify.annotations.NullMarked;
