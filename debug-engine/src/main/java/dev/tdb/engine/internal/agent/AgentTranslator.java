package dev.tdb.engine.internal.agent;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * Emits the ops of one expression. The stack exists only while translating: its entries are operands, and they are
 * moved into temporaries where paths meet.
 */
final class AgentTranslator {
    private static final Operand ZERO = Operand.of(0);

    /** Emits what a {@code printf} does. */
    @FunctionalInterface
    interface Printer {
        void print(PrintFormat format, List<Operand> arguments);
    }

    private record Join(Label label, List<Register> stack) {}

    private final Expansion ops;
    private final Isa isa;
    private final long pc;
    private final Label failed;
    private final Printer printer;
    private final List<Operand> stack = new ArrayList<>();
    private final Map<Integer, Join> joins = new HashMap<>();

    /** The ops stand before the instruction at {@code pc}, and branch to {@code failed} if the expression fails. */
    AgentTranslator(Expansion ops, Isa isa, long pc, Label failed, Printer printer) {
        this.ops = ops;
        this.isa = isa;
        this.pc = pc;
        this.failed = failed;
        this.printer = printer;
    }

    /** At least as many temporaries, and about as many ops, as translating the expression takes. */
    static int cost(AgentExpression expression) {
        int cost = 0;
        int depth = 0;
        Map<Long, Integer> depthAtTarget = new HashMap<>();
        for (Instruction instruction : expression.instructions()) {
            Opcode opcode = instruction.opcode();
            long operand = instruction.operand();
            depth = depthAtTarget.getOrDefault((long) instruction.offset(), depth);
            depth += opcode.pushes(operand) - opcode.pops(operand);
            if (opcode.jumps()) {
                depthAtTarget.put(operand, depth);
            }
            cost += switch (opcode) {
                case CONST8, CONST16, CONST32, CONST64, DUP, POP, SWAP, PICK, ROT -> 0;
                case GOTO, IF_GOTO -> 1 + depth;
                case REF8, REF16, REF32, REF64, REG -> 3;
                case PRINTF -> 1 + (int) operand;
                default -> 1;
            };
        }
        return cost;
    }

    /** Emits an expression. It branches to {@code holds}, if given, when it leaves a value other than 0. */
    void translate(AgentExpression expression, Optional<Label> holds) {
        Label done = ops.label();
        List<Instruction> instructions = expression.instructions();
        boolean fallsIn = true;
        for (Instruction instruction : instructions) {
            Join join = joins.remove(instruction.offset());
            if (join != null) {
                arrive(join, fallsIn);
            }
            if (instruction.opcode() != Opcode.END) {
                emit(instruction);
            } else {
                holds.ifPresent(label -> ops.branchIf(Comparison.NE, pop(), ZERO, label));
                if (!joins.isEmpty()) {
                    ops.branch(done);
                }
            }
            fallsIn = instruction.opcode().fallsThrough();
        }
        ops.bind(done);
        stack.clear();
    }

    private void emit(Instruction instruction) {
        long operand = instruction.operand();
        int bits = (int) Math.min(operand, Long.SIZE);
        switch (instruction.opcode()) {
            case ADD -> binary(ops::add);
            case SUB -> binary(ops::sub);
            case MUL -> binary(ops::mul);
            case DIV_SIGNED -> divide(ops::div);
            case DIV_UNSIGNED -> divide(ops::divUnsigned);
            case REM_SIGNED -> divide(ops::rem);
            case REM_UNSIGNED -> divide(ops::remUnsigned);
            case LSH -> binary(ops::shiftLeft);
            case RSH_SIGNED -> binary(ops::shiftRightSigned);
            case RSH_UNSIGNED -> binary(ops::shiftRight);
            case BIT_AND -> binary(ops::and);
            case BIT_OR -> binary(ops::or);
            case BIT_XOR -> binary(ops::xor);
            case BIT_NOT -> stack.add(ops.not(pop()));
            case LOG_NOT -> stack.add(ops.compare(Comparison.EQ, pop(), ZERO));
            case EQUAL -> binary((a, b) -> ops.compare(Comparison.EQ, a, b));
            case LESS_SIGNED -> binary((a, b) -> ops.compare(Comparison.LT, a, b));
            case LESS_UNSIGNED -> binary((a, b) -> ops.compare(Comparison.LTU, a, b));
            case EXT -> stack.add(ops.signExtend(pop(), bits));
            case ZERO_EXT -> stack.add(bits == 0 ? ops.and(pop(), ZERO) : ops.zeroExtend(pop(), bits));
            case REF8 -> load(1);
            case REF16 -> load(2);
            case REF32 -> load(4);
            case REF64 -> load(8);
            case CONST8, CONST16, CONST32, CONST64 -> stack.add(Operand.of(operand));
            case REG -> readRegister((int) operand);
            case DUP, PICK -> stack.add(stack.get(stack.size() - 1 - (int) operand));
            case POP -> pop();
            case SWAP -> Collections.rotate(top(2), 1);
            case ROT -> Collections.rotate(top(3), 1);
            case GOTO -> ops.branch(depart((int) operand));
            case IF_GOTO -> {
                Operand test = pop();
                ops.branchIf(Comparison.NE, test, ZERO, depart((int) operand));
            }
            case PRINTF -> print(Objects.requireNonNull(instruction.format()));
            // There are no tracepoints: nothing is collected, and only gdb knows a trace variable's value.
            case TRACE, TRACENZ -> top(2).clear();
            case TRACE_QUICK, TRACE16, TRACEV, END -> {}
            case GETV -> stack.add(unknown());
            case SETV -> failIf(ZERO);
        }
    }

    private void binary(BinaryOperator<Operand> operator) {
        Operand b = pop();
        stack.add(operator.apply(pop(), b));
    }

    private void divide(BinaryOperator<Operand> operator) {
        failIf(stack.get(stack.size() - 1));
        binary(operator);
    }

    private void load(int size) {
        stack.add(ops.peek(ops.zeroExtend(pop(), isa.addressBits()), size, failed));
    }

    private void readRegister(int number) {
        boolean exists = number < isa.debugView().registers().size();
        Optional<Operand> value = exists ? isa.debugView().emitRead(number, pc, ops) : Optional.empty();
        stack.add(value.orElseGet(this::unknown));
    }

    private void print(PrintFormat format) {
        top(2).clear(); // The function and channel of call-style dprintf.
        List<Operand> arguments = new ArrayList<>();
        while (arguments.size() < format.arguments()) {
            arguments.add(pop());
        }
        printer.print(format, arguments);
    }

    /** A value that ops cannot give makes the expression fail, which leaves it to gdb. */
    private Operand unknown() {
        failIf(ZERO);
        return ZERO;
    }

    private void failIf(Operand zero) {
        ops.branchIf(Comparison.EQ, zero, ZERO, failed);
    }

    private Label depart(int target) {
        Join join = joins.computeIfAbsent(
                target,
                unused -> new Join(
                        ops.label(),
                        stack.stream().map(entry -> ops.temporary()).toList()));
        spill(join);
        return join.label();
    }

    private void arrive(Join join, boolean fallsIn) {
        if (fallsIn) {
            spill(join);
        }
        ops.bind(join.label());
        stack.clear();
        stack.addAll(join.stack());
    }

    private void spill(Join join) {
        for (int i = 0; i < stack.size(); i++) {
            ops.set(join.stack().get(i), stack.get(i));
        }
    }

    private List<Operand> top(int count) {
        return stack.subList(stack.size() - count, stack.size());
    }

    private Operand pop() {
        return stack.remove(stack.size() - 1);
    }
}
