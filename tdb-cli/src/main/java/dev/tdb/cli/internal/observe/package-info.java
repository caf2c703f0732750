/** What a run reports about itself, and the users' plug-ins that take part in it. */
@NullMarked
package dev.tdb.cli.internal.observe;

import org.jspecify.annotations.NullMarked;
