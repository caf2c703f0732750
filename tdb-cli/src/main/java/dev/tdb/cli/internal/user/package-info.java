/** What every command shares in dealing with its user: the console, failures, and the files that they name. */
@NullMarked
package dev.tdb.cli.internal.user;

import org.jspecify.annotations.NullMarked;
