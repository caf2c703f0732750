/**
 * Linux's system calls as they are, on an x86-64 or AArch64 host.
 *
 * <p>Calls go through a <em>stub</em>: a few instructions that Java wrote, where the C library would hide the error in
 * {@code errno} or could not be used safely. Their pointers lead into a <em>scratch</em> area outside the Java heap.
 */
@NullMarked
package dev.tdb.host.internal.sys;

import org.jspecify.annotations.NullMarked;
