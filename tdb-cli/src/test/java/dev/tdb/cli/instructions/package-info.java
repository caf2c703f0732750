/**
 * Draws instructions from each decode table and compares native mode, fragments, regions and qemu.
 *
 * <p>A <em>snippet</em> is a few instructions around the one drawn. A <em>trial</em> is one run of it, on a state of
 * random registers and a little memory.
 */
@NullMarked
package dev.tdb.cli.instructions;

import org.jspecify.annotations.NullMarked;
