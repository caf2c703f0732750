/**
 * The security checker. A <em>policy</em> is a list of <em>rules</em>; the first that matches a call gives its
 * <em>action</em>. A call has several <em>names</em>, its own and those of its family, and may touch some
 * <em>paths</em>.
 */
@NullMarked
package dev.tdb.linux.internal.policy;

import org.jspecify.annotations.NullMarked;
