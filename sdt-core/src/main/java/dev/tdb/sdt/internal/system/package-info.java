/** The seam between an operating system and the debug engine: neither knows the other. */
@NullMarked
package dev.tdb.sdt.internal.system;

import org.jspecify.annotations.NullMarked;
