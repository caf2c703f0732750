package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.memory.GuestFault;

/** The fault that an op raises, less its address. */
public record Raise(GuestFault.Kind kind, int code) {}
