package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.isa.GuestFault;

/** The fault that an op raises, less its address. */
public record Raise(GuestFault.Kind kind, int code) {}
