/** JMH benchmarks of tdb's cost centres, in a warm JVM: where to look when a whole-process figure moves. */
@NullMarked
package dev.tdb.bench.internal.micro;

import org.jspecify.annotations.NullMarked;
