/** The debug engine's front: what the translator reports to, and what a debugger sets breakpoints through. */
@NullMarked
package dev.tdb.engine.internal;

import org.jspecify.annotations.NullMarked;
