package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.memory.SlowPath;
import dev.tdb.sdt.internal.memory.StoreSite;
import dev.tdb.sdt.internal.memory.Stretch;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.op.Width;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the accesses that are expected to fail their guards, and out of line what they do then. */
final class SlowWriter {
    private record Call(Op op, Label miss, Label declined, Label done) {}

    private record Watched(
            Op op, Stretch stretch, WatchPlan.Expected expected, Label miss, Label plain, Label declined, Label done) {}

    private final Assembler out;
    private final Locals locals;
    private final MemoryWriter memory;
    private final SlowPath slowPath;
    private final int before;
    private final List<Call> calls = new ArrayList<>();
    private final List<Watched> watched = new ArrayList<>();

    SlowWriter(Assembler out, Locals locals, MemoryWriter memory, SlowPath slowPath) {
        this.out = out;
        this.locals = locals;
        this.memory = memory;
        this.slowPath = slowPath;
        before = out.local(Opcodes.LONG);
    }

    /** An access that calls the slow path, and jumps to {@code declined} if it is. */
    void access(Op op, Label declined) {
        Call call = new Call(op, new Label(), declined, new Label());
        calls.add(call);
        memory.check(Guard.of(op), call.miss);
        memory.access(op, op.constant());
        out.mark(call.done);
    }

    /**
     * A store that is declined outside a stretch. It makes no call that HotSpot cannot inline: around one, the region's
     * values would be kept on the stack.
     */
    void watchedStore(Op op, Stretch stretch, WatchPlan.Expected expected, Label declined) {
        Watched store = new Watched(op, stretch, expected, new Label(), new Label(), declined, new Label());
        watched.add(store);
        memory.check(Guard.of(op), store.miss);
        out.mark(store.plain);
        memory.access(op, op.constant());
        out.mark(store.done);
    }

    void writeRarePaths() {
        for (Call call : calls) {
            out.mark(call.miss);
            write(call.op, call.declined);
            out.jump(Opcodes.GOTO, call.done);
        }
        for (Watched store : watched) {
            Label outside = new Label();
            out.mark(store.miss);
            jumpUnlessWithin(store.op, store.stretch, outside);
            writeWithin(store);
            out.mark(outside);
            out.pushObject(store.stretch, Stretch.class);
            memory.pushAddress(store.op.a(), store.op.constant());
            out.putField(Stretch.class, "missed", long.class);
            out.jump(Opcodes.GOTO, store.declined);
        }
    }

    private void write(Op op, Label declined) {
        Width width = op.width();
        if (width.alignment() > 1) {
            locals.push(op.a(), op.constant());
            out.jumpIfAny(width.alignment() - 1, declined);
        }
        if (op.code() == Opcode.STORE) {
            out.pushObject(slowPath.newStoreSite(width.size()), StoreSite.class);
            memory.pushAddress(op.a(), op.constant());
            locals.push(op.b());
            out.invokeVirtual(StoreSite.class, "tryStore", "(JJ)Z");
            out.jump(Opcodes.IFEQ, declined);
            return;
        }
        out.pushObject(slowPath, SlowPath.class);
        memory.pushAddress(op.a(), op.constant());
        out.pushInt(width.size());
        out.invokeVirtual(SlowPath.class, op.code() == Opcode.PEEK ? "tryPeek" : "tryLoad", "(JI)Z");
        out.jump(Opcodes.IFEQ, declined);
        out.pushObject(slowPath, SlowPath.class);
        out.invokeVirtual(SlowPath.class, "loaded", "()J");
        if (width.signed() && width.size() < Long.BYTES) {
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHL);
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHR);
        }
        locals.pop(op.d());
    }

    /** Neither distance from the stretch's ends may be negative or misaligned. */
    private void jumpUnlessWithin(Op op, Stretch stretch, Label outside) {
        memory.pushAddress(op.a(), op.constant());
        pushField(stretch, "first");
        out.op(Opcodes.LSUB);
        pushField(stretch, "last");
        memory.pushAddress(op.a(), op.constant());
        out.op(Opcodes.LSUB);
        out.op(Opcodes.LOR);
        out.jumpIfAny(Long.MIN_VALUE | (op.width().size() - 1), outside);
    }

    private void writeWithin(Watched store) {
        Op op = store.op;
        Label changes = new Label();
        memory.pushValue(op, op.constant());
        out.op(Opcodes.DUP2);
        out.storeLong(before);
        locals.push(op.b());
        out.op(Opcodes.LXOR);
        pushField(store.stretch, "watchedBits");
        out.op(Opcodes.LAND);
        out.jumpIfAny(-1, changes);
        out.jump(Opcodes.GOTO, store.plain);
        out.mark(changes);
        Routine condition = store.expected.condition();
        if (condition == null) {
            out.jump(Opcodes.GOTO, store.declined);
        } else if (store.expected.judgesBefore()) {
            jumpIfTrue(condition, store.declined);
            out.jump(Opcodes.GOTO, store.plain);
        } else {
            Label stops = new Label();
            memory.access(op, op.constant());
            jumpIfTrue(condition, stops);
            out.jump(Opcodes.GOTO, store.done);
            out.mark(stops);
            memory.storeLocal(op, before);
            out.jump(Opcodes.GOTO, store.declined);
        }
    }

    private void jumpIfTrue(Routine condition, Label label) {
        out.pushObject(condition, Routine.class);
        out.pushParameters();
        out.invokeVirtual(Routine.class, "run", Assembler.RUN);
        out.jumpIfAny(-1, label);
    }

    private void pushField(Stretch stretch, String field) {
        out.pushObject(stretch, Stretch.class);
        out.getField(Stretch.class, field, long.class);
    }
}
