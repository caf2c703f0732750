/** Views of the translator for people: listings of fragments, counters, and where a program spends its time. */
@NullMarked
package dev.tdb.engine.internal.inspect;

import org.jspecify.annotations.NullMarked;
