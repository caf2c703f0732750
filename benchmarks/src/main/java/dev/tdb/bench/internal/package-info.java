/**
 * Side-by-side runs of the tdb command and its peers. A <i>benchmark</i> is a subcommand that fills a <i>report</i>
 * with tables; a <i>workload</i> is a guest program whose run time is in proportion to its <i>size</i>. Contenders
 * take turns, and every figure is a median.
 */
@NullMarked
package dev.tdb.bench.internal;

import org.jspecify.annotations.NullMarked;
