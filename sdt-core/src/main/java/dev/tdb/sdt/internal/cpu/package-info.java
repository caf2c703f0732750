/** The emulated CPU: it runs a thread in native or translated mode for an exact number of instructions. */
@NullMarked
package dev.tdb.sdt.internal.cpu;

import org.jspecify.annotations.NullMarked;
