/**
 * The public API of the translator: the op set, productions and probes.
 *
 * <p>An <em>op</em> is an instruction of a small register machine that knows no ISA. A <em>production</em> rewrites the
 * guest instructions that match a pattern into other ops. A <em>probe</em> calls Java code before them.
 */
@NullMarked
package dev.tdb.sdt.api;

import org.jspecify.annotations.NullMarked;
