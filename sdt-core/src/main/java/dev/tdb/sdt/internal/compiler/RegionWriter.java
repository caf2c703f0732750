package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.compiler.Assembler.COUNT;
import static dev.tdb.sdt.internal.compiler.Assembler.DEPTH;
import static dev.tdb.sdt.internal.isa.RegisterFile.TARGET;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.compiler.Departure.Reason;
import dev.tdb.sdt.internal.compiler.Departure.Remedy;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the control flow of a region: its blocks, the edges between them, calls, returns and polls. */
final class RegionWriter {
    /** An edge with work of its own, to be written after its block. */
    private record Detour(Label label, Block to) {}

    private final @Nullable Supervisor supervisor;
    private final Flow flow;
    private final Assembler out;
    private final StepWriter steps;
    private final Label[] labels;
    private final Label[] polls;
    private final Label returning = new Label();
    private final Label halted = new Label();
    private final List<Detour> detours = new ArrayList<>();
    private final List<Entry> callees = new ArrayList<>();

    private Block current;
    private BitSet held = new BitSet();
    /** The instructions done at the end of the current block that the count does not include. */
    private int uncounted;

    /** With no supervisor, the blocks are those of a production alone. */
    RegionWriter(String name, Hardware hardware, @Nullable Supervisor supervisor, Flow flow, Plan plan) {
        this.supervisor = supervisor;
        this.flow = flow;
        out = new Assembler(name);
        steps = new StepWriter(out, hardware, flow, plan, supervisor == null);
        labels = new Label[flow.blocks.size()];
        polls = new Label[labels.length];
        current = flow.blocks.get(0);
        for (int i = 0; i < labels.length; i++) {
            polls[i] = new Label();
            labels[i] = new Label();
        }
    }

    List<Departure> departures() {
        return steps.departures.all();
    }

    /** The entries that must have code before the routine runs. */
    List<Entry> callees() {
        return callees;
    }

    /** Returns null if the region is too long for one method. */
    @Nullable
    Routine write() {
        out.mark(new Label());
        if (supervisor != null) {
            Label refused = poll(flow.blocks.get(0));
            out.code.visitVarInsn(Opcodes.ILOAD, DEPTH);
            out.pushInt(Supervisor.MAX_DEPTH);
            out.jump(Opcodes.IF_ICMPGT, refused);
        }
        for (Block block : flow.blocks) {
            write(block);
        }
        steps.writeRarePaths();
        if (supervisor != null) {
            steps.departures.write(supervisor);
            writeReturn();
        }
        return out.load();
    }

    /** The one end of all returns and hand-overs, and of a halt in a callee. */
    private void writeReturn() {
        Label elsewhere = new Label();
        out.mark(returning);
        steps.locals.push(TARGET);
        out.loadLong(Assembler.RETURN_SITE);
        out.op(Opcodes.LCMP);
        out.jump(Opcodes.IFNE, elsewhere);
        jumpIfLate(elsewhere);
        out.mark(halted);
        out.loadLong(COUNT);
        out.op(Opcodes.LRETURN);
        out.mark(elsewhere);
        steps.locals.writeThrough(TARGET);
        pushSupervisor();
        out.pushParameters();
        out.invokeVirtual(Supervisor.class, "handOver", Assembler.RUN);
        out.op(Opcodes.LRETURN);
    }

    private void write(Block block) {
        out.mark(labels[block.order]);
        if (block.isLoopHead()) {
            enterLoop(block);
        }
        current = block;
        held = (BitSet) block.cached.clone();
        steps.arithmetic.startBlock();
        if (block.startsAfresh) {
            out.invokeStatic(VarHandle.class, "acquireFence", "()V");
        }
        for (Block.Step step : block.steps) {
            steps.write(block, step, held);
        }
        uncounted = block.uncounted + block.instructions;
        BitSet reads = new BitSet();
        Cached.addReads(block.ending, reads);
        steps.locals.load(reads, held);
        writeEnding(block);
        for (Detour detour : detours) {
            out.mark(detour.label);
            writeEdge(detour.to);
            out.jump(Opcodes.GOTO, labelOf(detour.to));
        }
        detours.clear();
    }

    private void enterLoop(Block head) {
        BitSet present = (BitSet) head.cached.clone();
        for (Guard guard : head.entryChecks) {
            Location at = Objects.requireNonNull(head.location);
            steps.locals.load(Cached.itemsFor(guard.base), present);
            steps.memory.check(guard, steps.departures.to(at, 0, Reason.INTERPRET, Remedy.MEND_ACCESS, guard));
        }
        Label body = new Label();
        out.jump(Opcodes.GOTO, body);
        out.mark(polls[head.order]);
        poll(head);
        out.mark(body);
    }

    private void writeEnding(Block block) {
        Block.Ending ending = block.ending;
        if (ending instanceof Block.Fork fork) {
            writeFork(fork.op(), edge(block.successors.get(1)));
        } else if (ending instanceof Block.Switch cases) {
            writeSwitch(cases, block.successors);
        } else if (ending instanceof Block.Call call) {
            writeCall(call);
        } else if (!(ending instanceof Block.Jump)) {
            writeLast(ending);
            return;
        }
        Block next = block.successors.get(ending instanceof Block.Switch ? block.successors.size() - 1 : 0);
        writeEdge(next);
        if (next.order != block.order + 1 || !detours.isEmpty()) {
            out.jump(Opcodes.GOTO, labelOf(next));
        }
    }

    private void writeLast(Block.Ending ending) {
        if (ending instanceof Block.Leave leave) {
            Exit exit = new Exit(leave.target(), uncounted, leave.origin());
            out.jump(Opcodes.GOTO, steps.departures.add(new Departure(exit, leave.reason(), leave.remedy(), null)));
            return;
        }
        if (ending instanceof Block.Return back) {
            count(uncounted);
            if (!back.target().isComputed()) {
                out.pushLong(back.target().pc());
                steps.locals.pop(TARGET);
            }
            out.jump(Opcodes.GOTO, returning);
            return;
        }
        if (ending instanceof Block.TailCall tail) {
            pushCallee(tail.callee());
            out.loadLong(Assembler.RETURN_SITE);
            invoke();
        } else {
            out.pushLong(((Block.Verdict) ending).trapped() ? 1 : 0);
        }
        out.op(Opcodes.LRETURN);
    }

    private void writeFork(Op op, Label skipped) {
        if (op.code() == Opcode.PEEK) {
            steps.peek(op, skipped);
            steps.locals.writeThrough(op.d());
            Cached.removeStale(op, held);
        } else {
            steps.arithmetic.jumpIf(op.comparison(), op.a(), op.b(), op.constant(), skipped);
        }
    }

    /** Falls through if the target register is none of the targets. */
    private void writeSwitch(Block.Switch ending, List<Block> cases) {
        List<Long> targets = ending.targets();
        if (!ending.usesTable()) {
            for (int i = 0; i < targets.size(); i++) {
                steps.locals.push(TARGET);
                out.withLong(Opcodes.LCMP, targets.get(i));
                out.jump(Opcodes.IFEQ, edge(cases.get(i)));
            }
            return;
        }
        long low = Collections.min(targets);
        int words = Integer.highestOneBit((int) (Collections.max(targets) - low) / Integer.BYTES) * 2;
        short[] numbers = new short[words];
        Label other = new Label();
        Label[] edges = new Label[targets.size()];
        for (int i = 0; i < edges.length; i++) {
            numbers[(int) (targets.get(i) - low) / Integer.BYTES] = (short) (i + 1);
            edges[i] = edge(cases.get(i));
        }
        steps.locals.push(TARGET, -low);
        out.jumpIfAny(~((words - 1L) * Integer.BYTES), other);
        out.pushObject(numbers, short[].class);
        steps.locals.push(TARGET, -low);
        out.op(Opcodes.L2I);
        out.pushInt(2);
        out.op(Opcodes.IUSHR);
        out.op(Opcodes.SALOAD);
        out.code.visitTableSwitchInsn(1, edges.length, other, edges);
        out.mark(other);
    }

    private void writeCall(Block.Call call) {
        pushCallee(call.callee());
        out.pushLong(call.returnSite());
        invoke();
        out.op(Opcodes.DUP2);
        out.storeLong(COUNT);
        out.withLong(Opcodes.LCMP, 0);
        out.jump(Opcodes.IFLT, halted);
        uncounted = 0;
        held.clear();
    }

    /** Pushes a routine and the count to give it. */
    private void pushCallee(@Nullable Entry callee) {
        if (callee == null) {
            pushSupervisor();
            steps.locals.push(TARGET);
            out.invokeVirtual(Supervisor.class, "routineAt", "(J)" + Type.getDescriptor(Routine.class));
        } else {
            callees.add(callee);
            out.pushObject(callee, Entry.class);
            out.getField(Entry.class, "code", Routine.class);
        }
        out.loadLong(COUNT);
        out.addLong(uncounted);
    }

    /** HotSpot keeps an inline cache at each such call, so even a computed one is usually direct. */
    private void invoke() {
        out.code.visitVarInsn(Opcodes.ILOAD, DEPTH);
        out.pushInt(1);
        out.op(Opcodes.IADD);
        out.invokeVirtual(Routine.class, "run", Assembler.RUN);
    }

    /** The label to jump to for an edge from the current block. */
    private Label edge(Block to) {
        BitSet missing = (BitSet) to.cached.clone();
        missing.andNot(held);
        if (missing.isEmpty() && uncounted == to.uncounted) {
            return labelOf(to);
        }
        Detour detour = new Detour(new Label(), to);
        detours.add(detour);
        return detour.label;
    }

    /** An edge that goes back passes a poll. */
    private Label labelOf(Block to) {
        return to.order <= current.order ? polls[to.order] : labels[to.order];
    }

    /** Brings the count and the locals to what a block expects. */
    private void writeEdge(Block to) {
        count(uncounted - to.uncounted);
        steps.locals.load(to.cached, (BitSet) held.clone());
    }

    private void count(int instructions) {
        if (instructions != 0) {
            out.loadLong(COUNT);
            out.addLong(instructions);
            out.storeLong(COUNT);
        }
    }

    private Label poll(Block block) {
        Label late = steps.departures.to(Objects.requireNonNull(block.location), 0, Reason.EDGE, Remedy.NONE, null);
        jumpIfLate(late);
        return late;
    }

    private void jumpIfLate(Label late) {
        out.loadLong(COUNT);
        pushSupervisor();
        out.getField(Supervisor.class, "deadline", long.class);
        out.op(Opcodes.LCMP);
        out.jump(Opcodes.IFGT, late);
    }

    private void pushSupervisor() {
        out.pushObject(Objects.requireNonNull(supervisor), Supervisor.class);
    }
}
