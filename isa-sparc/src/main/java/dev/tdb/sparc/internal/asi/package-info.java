/**
 * The address space identifiers (ASIs) that a program may use. All of them reach its one address space; they differ in
 * byte order, in whether a load faults, and in how much a doubleword instruction moves.
 */
@NullMarked
package dev.tdb.sparc.internal.asi;

import org.jspecify.annotations.NullMarked;
