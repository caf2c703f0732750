package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Orders the blocks of a region and works out, for each, what is in locals and which writes can be left out. */
final class Flow {
    final List<Block> blocks = new ArrayList<>();

    Flow(Block first, Plan plan) {
        visit(first, new HashSet<>());
        Collections.reverse(blocks);
        findLoops();
        for (Block block : blocks) {
            BranchFusion.apply(block);
        }
        Guards.place(blocks, plan);
        findCached(findLive());
        findDeadWrites();
    }

    private void visit(Block block, Set<Block> visited) {
        if (visited.add(block)) {
            for (int i = block.successors.size() - 1; i >= 0; i--) {
                visit(block.successors.get(i), visited);
            }
            blocks.add(block);
        }
    }

    private void findLoops() {
        for (int order = 0; order < blocks.size(); order++) {
            Block block = blocks.get(order);
            block.order = order;
            for (Block next : block.successors) {
                next.predecessors++;
                if (next.order >= 0) {
                    next.loopEnd = order;
                }
            }
        }
    }

    /** For each block, the items that some path from its start reads before they change or a call is made. */
    private BitSet[] findLive() {
        BitSet[] live = new BitSet[blocks.size()];
        for (int i = 0; i < live.length; i++) {
            live[i] = new BitSet();
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int order = live.length - 1; order >= 0; order--) {
                BitSet items = liveAtStart(blocks.get(order), live);
                changed |= !items.equals(live[order]) && blocks.get(order).isLoopHead();
                live[order] = items;
            }
        }
        return live;
    }

    private static BitSet liveAtStart(Block block, BitSet[] live) {
        BitSet items = new BitSet();
        for (Block next : block.successors) {
            items.or(live[next.order]);
        }
        if (block.ending instanceof Block.Call) {
            items.clear();
        }
        Cached.addReads(block.ending, items);
        for (int i = block.steps.size() - 1; i >= 0; i--) {
            Cached.removeStale(block.steps.get(i).op, items);
            Cached.addReads(block.steps.get(i), items);
        }
        return items;
    }

    /** A loop head gets what its loop reads, loaded on the way in. Any other block gets what all paths to it have. */
    private void findCached(BitSet[] live) {
        boolean[] reached = new boolean[blocks.size()];
        for (Block block : blocks) {
            if (block.isLoopHead()) {
                block.cached = wantedBy(block, live[block.order]);
                block.uncounted = 0;
            }
            BitSet items = cachedAtEnd(block);
            int uncounted = block.ending instanceof Block.Call ? 0 : block.uncounted + block.instructions;
            for (Block next : block.successors) {
                if (next.isLoopHead()) {
                    continue;
                }
                if (block.ending instanceof Block.Switch cases && cases.usesTable()) {
                    next.startsAfresh = true;
                    items.clear();
                }
                if (reached[next.order]) {
                    next.cached.and(items);
                    // The least, so that the count never goes down: its sign tells a return from a departure.
                    next.uncounted = Math.min(next.uncounted, uncounted);
                } else {
                    next.cached = (BitSet) items.clone();
                    next.uncounted = uncounted;
                    reached[next.order] = true;
                }
            }
        }
    }

    private BitSet wantedBy(Block head, BitSet live) {
        BitSet read = new BitSet();
        boolean calls = false;
        for (Block block : blocks.subList(head.order, head.loopEnd + 1)) {
            for (Block.Step step : block.steps) {
                Cached.addReads(step, read);
            }
            Cached.addReads(block.ending, read);
            calls |= block.ending instanceof Block.Call;
        }
        if (calls) {
            // After a call everything would be loaded again, on every pass, whether that pass needs it or not.
            read.clear();
            for (Block.Step step : head.steps) {
                Cached.addReads(step, read);
            }
        }
        read.and(live);
        return read;
    }

    private static BitSet cachedAtEnd(Block block) {
        BitSet items = (BitSet) block.cached.clone();
        for (Block.Step step : block.steps) {
            Cached.addReads(step, items);
            Cached.apply(step.op, items);
        }
        Cached.addReads(block.ending, items);
        if (block.ending instanceof Block.Call) {
            items.clear();
        } else if (block.ending instanceof Block.Fork fork) {
            Cached.removeStale(fork.op(), items);
        }
        return items;
    }

    /** A write need not reach the register file if another replaces it before the region can be left. */
    private void findDeadWrites() {
        BitSet[] replaced = new BitSet[blocks.size()];
        for (int order = blocks.size() - 1; order >= 0; order--) {
            Block block = blocks.get(order);
            BitSet slots = replacedAtEnd(block, replaced);
            BitSet readFirst = new BitSet();
            Cached.addReads(block.ending, readFirst);
            for (int i = block.steps.size() - 1; i >= 0; i--) {
                Block.Step step = block.steps.get(i);
                Op op = step.op;
                if (op.code().writes()) {
                    step.writesThrough = !slots.get(op.d());
                    slots.set(op.d());
                    readFirst.clear(op.d());
                }
                if (mayDepart(step) || op.code() == Opcode.SLIDE) {
                    slots.clear();
                }
                Cached.addReads(step, readFirst);
            }
            // A later block may have to load what it reads.
            slots.andNot(readFirst);
            slots.clear(RegisterFile.PRIVATE, RegisterFile.TEMPORARY);
            replaced[order] = block.isLoopHead() ? new BitSet() : slots;
        }
    }

    private static BitSet replacedAtEnd(Block block, BitSet[] replaced) {
        BitSet slots = new BitSet();
        if (block.ending instanceof Block.Return) {
            // The shared end of returns writes it if need be.
            slots.set(RegisterFile.TARGET);
        } else if (!(block.ending instanceof Block.Call) && !block.successors.isEmpty()) {
            slots.set(0, RegisterFile.SLOTS);
            for (Block next : block.successors) {
                slots.and(next.isLoopHead() ? new BitSet() : replaced[next.order]);
            }
        }
        return slots;
    }

    private static boolean mayDepart(Block.Step step) {
        return step.check != null || step.op.code().isCall();
    }
}
