/**
 * Reads what a few instructions mean together. A <em>lane</em> is a byte of a word, which a machine with no
 * instructions for bytes reaches by loading and storing all of the word.
 */
@NullMarked
package dev.tdb.analysis.internal.lanes;

import org.jspecify.annotations.NullMarked;
