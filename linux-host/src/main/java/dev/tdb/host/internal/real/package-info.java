/**
 * The machine that tdb runs on, reached by Linux's own calls.
 *
 * <p>Nearly every handle is a <em>descriptor</em> of the JVM's. No request waits: a descriptor that is not ready goes
 * to the <em>watcher</em>, which rings when it is. With history on, each effect logs an <em>undo</em>, which first
 * checks that the file still holds what the guest left there.
 */
@NullMarked
package dev.tdb.host.internal.real;

import org.jspecify.annotations.NullMarked;
