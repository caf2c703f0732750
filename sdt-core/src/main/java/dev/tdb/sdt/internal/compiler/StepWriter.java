package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.compiler.Departure.Reason;
import dev.tdb.sdt.internal.compiler.Departure.Remedy;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.Stretch;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the ops inside blocks, with their rare paths out of line. */
final class StepWriter {
    private static final String FAULT = Type.getInternalName(GuestFault.class);
    private static final String APPLY = "(" + Type.getDescriptor(Helper.Context.class) + "JJJ)J";

    private record Handler(Label label, Label departure) {}

    final Locals locals;
    final ArithmeticWriter arithmetic;
    final MemoryWriter memory;
    final SlowWriter slow;
    final Departures departures;

    private final Assembler out;
    private final Hardware hardware;
    private final Plan plan;
    private final boolean alone;
    private final Label undecided = new Label();
    private final List<Handler> handlers = new ArrayList<>();

    StepWriter(Assembler out, Hardware hardware, Flow flow, Plan plan, boolean alone) {
        this.out = out;
        this.hardware = hardware;
        this.plan = plan;
        this.alone = alone;
        departures = new Departures(out);
        locals = new Locals(out, hardware.registers(), flow);
        arithmetic = new ArithmeticWriter(out, locals);
        memory = new MemoryWriter(out, locals, hardware);
        slow = new SlowWriter(out, locals, memory, hardware.memory().slowPath());
    }

    /** Writes one step, and updates {@code held}, the items in locals. */
    void write(Block block, Block.Step step, BitSet held) {
        Op op = step.op;
        BitSet reads = new BitSet();
        Cached.addReads(step, reads);
        locals.load(reads, held);
        int uncounted = block.uncounted + step.done;
        if (op.code() == Opcode.LOAD || op.code() == Opcode.STORE) {
            access(step, uncounted);
        } else if (op.code().isCall()) {
            call(step, uncounted);
        } else {
            arithmetic.write(op);
        }
        if (op.code() == Opcode.SLIDE || (op.code().writes() && step.writesThrough)) {
            locals.writeThrough(op.d());
        }
        arithmetic.passed(op);
        Cached.apply(op, held);
    }

    private void access(Block.Step step, int uncounted) {
        Op op = step.op;
        WatchPlan.Expected expected = plan.watches.stretchOf(step);
        if (expected != null) {
            Stretch stretch = hardware.memory().slowPath().newStretch(op.width().size(), expected.judge());
            slow.watchedStore(op, stretch, expected, departures.from(stretch, step.at, uncounted));
        } else if (plan.isSlow(step)) {
            slow.access(op, departures.to(step.at, uncounted, Reason.RETRY, Remedy.NONE, null));
        } else {
            if (step.check != null) {
                memory.check(
                        step.check, departures.to(step.at, uncounted, Reason.RETRY, Remedy.MEND_ACCESS, step.check));
            }
            memory.access(op, step.cover == null ? op.constant() : step.cover.last - step.drift);
        }
    }

    /** A peek jumps to {@code skipped} if its memory is not there. */
    void peek(Op op, Label skipped) {
        if (!plan.hasty) {
            slow.access(op, skipped);
            return;
        }
        memory.check(Guard.of(op), undecided);
        memory.access(op, op.constant());
    }

    private void call(Block.Step step, int uncounted) {
        Op op = step.op;
        Label start = new Label();
        Label end = new Label();
        if (!alone) {
            Label departure = departures.to(step.at, uncounted, Reason.RETRY, Remedy.NONE, null);
            Handler handler = new Handler(new Label(), departure);
            handlers.add(handler);
            out.code.visitTryCatchBlock(start, end, handler.label, FAULT);
        }
        out.pushObject(op.helper().body(), Helper.Body.class);
        out.pushObject(hardware, Hardware.class);
        locals.push(op.a());
        locals.push(op.b(), op.constant());
        locals.push(op.code() == Opcode.CALL_3 ? RegisterFile.ARGUMENT : RegisterFile.ZERO);
        out.code.visitLabel(start);
        out.code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, Type.getInternalName(Helper.Body.class), "apply", APPLY, true);
        out.code.visitLabel(end);
        locals.pop(op.d());
    }

    void writeRarePaths() {
        slow.writeRarePaths();
        if (plan.hasty) {
            out.mark(undecided);
            out.pushLong(1);
            out.op(Opcodes.LRETURN);
        }
        for (Handler handler : handlers) {
            out.markHandler(handler.label, FAULT);
            out.jump(Opcodes.GOTO, handler.departure);
        }
    }
}
