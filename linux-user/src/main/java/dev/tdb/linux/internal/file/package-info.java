/**
 * Files as the guest's kernel keeps them. All of it is copyable state; the host holds only <em>handles</em>.
 *
 * <p>A <em>descriptor</em> names an <em>open file</em>, which has the offset and the flags and may be shared by
 * several. A <em>place</em> is what a path leads to once the working folder, the sysroot and {@code /proc} are
 * accounted for.
 */
@NullMarked
package dev.tdb.linux.internal.file;

import org.jspecify.annotations.NullMarked;
