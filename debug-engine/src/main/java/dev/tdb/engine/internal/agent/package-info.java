/**
 * gdb's agent bytecode, checked and turned into ops.
 *
 * <p>An <em>expression</em> is a program for a stack machine. As a <em>condition</em> it leaves a value, and as a
 * <em>command</em> it prints. It <em>fails</em> if it reads unmapped memory or divides by zero.
 */
@NullMarked
package dev.tdb.engine.internal.agent;

import org.jspecify.annotations.NullMarked;
