/** The Tdb paper's breakpoint manager and breakpoint repository: traps at every translated location of an address. */
@NullMarked
package dev.tdb.engine.internal.breakpoint;

import org.jspecify.annotations.NullMarked;
