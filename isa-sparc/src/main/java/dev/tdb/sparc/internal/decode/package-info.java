/** What an instruction word says: the decode table, the fields of the word, and the assembler text. */
@NullMarked
package dev.tdb.sparc.internal.decode;

import org.jspecify.annotations.NullMarked;
