package dev.tdb.sdt.internal.memory;

/** The contents and layout of a guest memory at one moment. */
public interface MemorySnapshot {}
