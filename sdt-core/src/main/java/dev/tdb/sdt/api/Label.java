package dev.tdb.sdt.api;

/** A place further on in the ops of one guest instruction. Ops never branch backwards. */
public record Label(int id) {}
