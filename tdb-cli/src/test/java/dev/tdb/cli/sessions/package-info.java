/**
 * Seeded random gdb sessions, and the oracles that judge them; see docs/conformance.md.
 *
 * <ul>
 *   <li>A <em>session</em> is a program and a list of <em>actions</em>. Any part of that list is a session too, which
 *       is what lets a failure shrink. The {@link dev.tdb.cli.sessions.Player} turns actions into gdb's commands.
 *   <li>A <em>move</em> is one command that runs the program, from one <em>place</em> to another.
 *   <li>An <em>activation</em> is one call of a function: a frame, whichever line it has come to.
 *   <li>A <em>statement</em> is a source line at which every compiler stops once, each time that it runs at -O0. A
 *       <em>visit</em> is one such stop, and a <em>survey</em> is all the visits of a run.
 *   <li>A <em>difference</em> is a broken promise of an oracle.
 * </ul>
 */
@NullMarked
package dev.tdb.cli.sessions;

import org.jspecify.annotations.NullMarked;
