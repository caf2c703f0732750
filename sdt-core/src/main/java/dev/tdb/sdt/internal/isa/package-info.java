/**
 * What an instruction set gives the translator, and the state that its ops work on.
 *
 * <p>A <em>location</em> is a pair (pc, npc); without delay slots npc is always pc + 4. A <em>helper</em> is Java code
 * that an op calls.
 */
@NullMarked
package dev.tdb.sdt.internal.isa;

import org.jspecify.annotations.NullMarked;
