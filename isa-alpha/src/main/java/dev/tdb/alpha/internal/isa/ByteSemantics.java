package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.ONE;
import static dev.tdb.alpha.internal.isa.Operands.ZERO;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;

/**
 * The ops of a byte manipulation instruction. The low three bits of Rb are a byte offset, which shifts see as a bit
 * count because they take it modulo 64. With a literal, all but one or two ops fold away.
 */
final class ByteSemantics {
    private static final Operand BYTE = Operand.of(0xff);
    private static final Operand WORD = Operand.of(0xffff);
    private static final Operand LONGWORD = Operand.of(0xffff_ffffL);
    private static final Operand QUADWORD = Operand.of(-1);
    private static final Operand TOP_BITS = Operand.of(0x8080_8080_8080_8080L);
    private static final Operand LOW_BITS = Operand.of(0x7f7f_7f7f_7f7f_7f7fL);

    private final Ops ops;
    private final Operand a;
    private final Operand b;

    ByteSemantics(Ops ops, Operand a, Operand b) {
        this.ops = ops;
        this.a = a;
        this.b = b;
    }

    Operand result(Opcode opcode) {
        return switch (opcode) {
            case EXTBL -> extractLow(BYTE);
            case EXTWL -> extractLow(WORD);
            case EXTLL -> extractLow(LONGWORD);
            case EXTQL -> extractLow(QUADWORD);
            case EXTWH -> extractHigh(WORD);
            case EXTLH -> extractHigh(LONGWORD);
            case EXTQH -> extractHigh(QUADWORD);
            case INSBL -> lowPart(ops.and(a, BYTE));
            case INSWL -> lowPart(ops.and(a, WORD));
            case INSLL -> lowPart(ops.and(a, LONGWORD));
            case INSQL -> lowPart(a);
            case INSWH -> highPart(ops.and(a, WORD));
            case INSLH -> highPart(ops.and(a, LONGWORD));
            case INSQH -> highPart(a);
            case MSKBL -> clear(lowPart(BYTE));
            case MSKWL -> clear(lowPart(WORD));
            case MSKLL -> clear(lowPart(LONGWORD));
            case MSKQL -> clear(lowPart(QUADWORD));
            case MSKWH -> clear(highPart(WORD));
            case MSKLH -> clear(highPart(LONGWORD));
            case MSKQH -> ops.and(a, lowPart(QUADWORD));
            case ZAP -> clear(selectedBytes());
            case ZAPNOT -> ops.and(a, selectedBytes());
            case CMPBGE -> compareBytes();
            default -> throw opcode.misplaced();
        };
    }

    private Operand offset() {
        return ops.shiftLeft(b, Operand.of(3));
    }

    private Operand extractLow(Operand size) {
        return ops.and(ops.shiftRight(a, offset()), size);
    }

    private Operand extractHigh(Operand size) {
        return ops.and(ops.shiftLeft(a, ops.mul(b, Operand.of(-Byte.SIZE))), size);
    }

    /** What stays in this quadword of a value placed at the offset. */
    private Operand lowPart(Operand value) {
        return ops.shiftLeft(value, offset());
    }

    /** What spills into the next quadword. It takes two shifts, since at offset 0 all 64 bits go. */
    private Operand highPart(Operand value) {
        return ops.shiftRight(ops.shiftRight(value, ONE), ops.not(offset()));
    }

    private Operand clear(Operand mask) {
        return ops.and(a, ops.not(mask));
    }

    /** All ones in byte i where bit i of Rb is set: each byte takes its own bit, which carries up and then spreads. */
    private Operand selectedBytes() {
        Operand copies = ops.mul(ops.and(b, BYTE), Operand.of(0x0101_0101_0101_0101L));
        Operand own = ops.and(copies, Operand.of(0x8040_2010_0804_0201L));
        Operand tops = ops.and(ops.add(own, LOW_BITS), TOP_BITS);
        return ops.mul(ops.shiftRight(tops, Operand.of(7)), BYTE);
    }

    /** Decides each byte in its top bit, then gathers those. String functions compare against zero. */
    private Operand compareBytes() {
        Operand lowAtLeast = ops.sub(ops.or(a, TOP_BITS), ops.and(b, LOW_BITS));
        Operand notB = ops.not(b);
        Operand atLeast = a.equals(ZERO)
                ? ops.and(notB, lowAtLeast)
                : ops.or(ops.and(a, notB), ops.and(ops.or(a, notB), lowAtLeast));
        return ops.shiftRight(ops.mul(ops.and(atLeast, TOP_BITS), Operand.of(0x0002_0408_1020_4081L)), Operand.of(56));
    }
}
