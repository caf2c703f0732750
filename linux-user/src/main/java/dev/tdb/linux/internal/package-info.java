/** Linux user space for a guest program. {@link dev.tdb.linux.internal.Linux} puts the parts together. */
@NullMarked
package dev.tdb.linux.internal;

import org.jspecify.annotations.NullMarked;
