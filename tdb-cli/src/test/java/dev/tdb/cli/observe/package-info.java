/** Monitor commands, counters, the report and plug-ins. */
@NullMarked
package dev.tdb.cli.observe;

import org.jspecify.annotations.NullMarked;
