package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sdt.api.Register.WINDOW;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Windows;

/** SAVE, RESTORE and FLUSHW. The window slides and nothing is copied, unless it has come to an end of its area. */
final class WindowUnit {
    private static final Operand STEP = Operand.of(Windows.SIZE);

    private final Instruction instruction;
    private final Emitter ops;

    WindowUnit(Instruction instruction) {
        this.instruction = instruction;
        this.ops = instruction.ops;
    }

    void translate() {
        switch (instruction.opcode) {
            case SAVE -> {
                Operand a = survivor(Argument.R1, Windows.SIZE);
                Operand b = survivor(Argument.OP2, Windows.SIZE);
                handleAt(Windows.LAST, Handler.OVERFLOW);
                ops.set(WINDOW, ops.add(WINDOW, STEP));
                writeSum(a, b);
            }
            case RESTORE -> {
                Operand a = survivor(Argument.R1, -Windows.SIZE);
                Operand b = survivor(Argument.OP2, -Windows.SIZE);
                slideBack();
                writeSum(a, b);
            }
            default -> handle(Handler.FLUSH);
        }
    }

    void slideBack() {
        handleAt(0, Handler.UNDERFLOW);
        ops.set(WINDOW, ops.sub(WINDOW, STEP));
    }

    /** An argument as it can be read after the window has slid: under its new name if it has one, else as a copy. */
    private Operand survivor(Argument argument, int slide) {
        Operand value = instruction.read(argument);
        if (value instanceof Register register && register.bank() == Register.Bank.WINDOWED) {
            int index = register.index() - slide;
            return index >= 0 && index < 24 ? Register.windowed(index) : ops.copy(value);
        }
        return value;
    }

    private void writeSum(Operand a, Operand b) {
        if (instruction.number(Argument.RD) != 0) {
            instruction.write(Argument.RD, ops.add(a, b));
        }
    }

    private void handleAt(int window, Handler handler) {
        Label ready = ops.label();
        ops.branchIf(Comparison.NE, WINDOW, Operand.of(window), ready);
        handle(handler);
        ops.bind(ready);
    }

    private void handle(Handler handler) {
        ops.call(handler.helper, Operand.of(instruction.model.wordSize()));
    }

    /** The kernel's window traps. The helper's argument is the word size. */
    @SuppressWarnings("ImmutableEnumChecker") // A helper is immutable.
    private enum Handler implements Helper.Body {
        OVERFLOW("spill"),
        UNDERFLOW("fill"),
        FLUSH("flushw");

        private final Helper helper;

        Handler(String name) {
            helper = Helper.unrestricted(name, this);
        }

        @Override
        public long apply(Helper.Context context, long wordSize, long b, long c) {
            Windows windows = new Windows(wordSize == Long.BYTES ? Model.SPARC64 : Model.SPARC32);
            switch (this) {
                case OVERFLOW -> windows.overflow(context.state(), context.memory());
                case UNDERFLOW -> windows.underflow(context.state(), context.memory());
                case FLUSH -> windows.flush(context.state(), context.memory());
            }
            return 0;
        }
    }
}
