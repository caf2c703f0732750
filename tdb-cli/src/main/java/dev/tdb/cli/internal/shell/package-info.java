/**
 * Reads the arguments of gdb's {@code run} as a shell would. A <i>line</i> is the text that the user typed; it holds
 * <i>words</i>, which expand to arguments, and <i>redirections</i>. Strings hold one char a byte.
 */
@NullMarked
package dev.tdb.cli.internal.shell;

import org.jspecify.annotations.NullMarked;
