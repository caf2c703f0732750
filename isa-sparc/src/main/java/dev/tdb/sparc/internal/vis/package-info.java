/**
 * The arithmetic of VIS 1 to 3. A <em>lane</em> is one of the equal parts of a register; lane 0 is the least
 * significant.
 */
@NullMarked
package dev.tdb.sparc.internal.vis;

import org.jspecify.annotations.NullMarked;
