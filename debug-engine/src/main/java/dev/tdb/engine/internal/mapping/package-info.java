/**
 * The dynamic debug mappings of the Tdb paper: its mapping generator, mapping repository and mapper.
 *
 * <p>u is an untranslated location (a guest address) and t a translated one (an op in the fragment cache). A
 * <em>U-T</em> mapping joins an instruction to the first op of a copy, both ways. A <em>T-T</em> mapping leads from any
 * further op to where the next instruction begins. A <em>T-U</em> mapping leads from a trampoline to its target.
 */
@NullMarked
package dev.tdb.engine.internal.mapping;

import org.jspecify.annotations.NullMarked;
