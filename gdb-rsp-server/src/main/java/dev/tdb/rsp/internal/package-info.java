/**
 * A server of gdb's remote protocol. {@link dev.tdb.rsp.internal.RspServer} joins a transport ({@code wire}) to
 * programs ({@code target}) through the meaning of each packet ({@code packets}) and what gdb is after with it ({@code
 * habits}).
 */
@NullMarked
package dev.tdb.rsp.internal;

import org.jspecify.annotations.NullMarked;
