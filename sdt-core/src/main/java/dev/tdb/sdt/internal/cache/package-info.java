/**
 * The translator and its fragment cache.
 *
 * <p>A <em>fragment</em> is a run of translated instructions with one entry. It is left through a <em>trampoline</em>,
 * which is <em>linked</em> once its target is translated. A <em>trace</em> is a fragment that follows a hot path
 * through branches. A <em>translated location</em> is the position of an op in the cache, and a <em>copy</em> is one
 * translation of one guest instruction.
 */
@NullMarked
package dev.tdb.sdt.internal.cache;

import org.jspecify.annotations.NullMarked;
