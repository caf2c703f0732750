package dev.tdb.sparc.internal.asi;

import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** LDDFA and STDFA with any ASI: the block, short and partial forms as well as the ordinary one. */
public final class VisTransfer implements Helper.Body {
    /** Takes rs1 + op2, an ASI joined with a {@link #request}, and the value of rs2. */
    public static final Helper HELPER = Helper.unrestricted("vis.transfer", new VisTransfer());

    private static final int STORE = 1 << 8;

    private VisTransfer() {}

    /** Describes an instruction, leaving the low byte free for its ASI. */
    public static long request(int word, boolean store) {
        return (long) word << 32 | (store ? STORE : 0);
    }

    @Override
    public long apply(Helper.Context context, long address, long request, long rs2) {
        int word = (int) (request >>> 32);
        int asi = (int) request & 0xff;
        boolean store = (request & STORE) != 0;
        Transfer transfer = new Transfer(context, Argument.DD.register(word), (asi & Asi.LITTLE) != 0);
        int family = Asi.family(asi);
        if (family == Asi.BLOCK || (store && (asi & ~1) == Asi.BLOCK_COMMIT)) {
            transfer.block(address, store);
        } else if (family == Asi.SHORT_8 || family == Asi.SHORT_16) {
            transfer.low(address, family == Asi.SHORT_8 ? 1 : 2, store);
        } else if ((store ? Access.STORE : Access.LOAD).allows(asi)) {
            transfer.low(address, Long.BYTES, store);
        } else if (store && family >= Asi.PARTIAL_8 && family <= Asi.PARTIAL_32) {
            if (Fields.hasImmediate(word)) {
                throw Trap.ILLEGAL_INSTRUCTION.fault(0);
            }
            int size = family == Asi.PARTIAL_8 ? 1 : family == Asi.PARTIAL_16 ? 2 : 4;
            transfer.partial(address - rs2, size, rs2);
        } else {
            throw Asi.refusal(asi, address);
        }
        return 0;
    }

    private record Transfer(Helper.Context context, int register, boolean little) {
        void block(long address, boolean store) {
            if (register % 16 != 0) {
                throw Trap.ILLEGAL_INSTRUCTION.fault(0);
            }
            requireAligned(address, Asi.BLOCK_BYTES);
            byte[] bytes = new byte[Asi.BLOCK_BYTES];
            ByteBuffer block = ByteBuffer.wrap(bytes).order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
            int first = index();
            if (store) {
                for (int i = 0; i < Asi.BLOCK_BYTES / Long.BYTES; i++) {
                    block.putLong(context.get(first + i));
                }
                context.memory().write(address, bytes, 0, Asi.BLOCK_BYTES);
            } else {
                context.memory().read(address, bytes, 0, Asi.BLOCK_BYTES);
                for (int i = 0; i < Asi.BLOCK_BYTES / Long.BYTES; i++) {
                    context.set(first + i, block.getLong());
                }
            }
        }

        /** Moves the low bytes of the register. */
        void low(long address, int size, boolean store) {
            requireAligned(address, Math.min(size, Integer.BYTES));
            if (store) {
                context.memory().store(address, size, ordered(context.get(index()), size));
            } else {
                context.set(index(), ordered(context.memory().load(address, size), size));
            }
        }

        /** Stores the lanes that a mask selects. Its lowest bit is for the least significant lane. */
        void partial(long address, int size, long mask) {
            requireAligned(address, Long.BYTES);
            GuestMemory memory = context.memory();
            int lanes = Long.BYTES / size;
            for (int lane = 0; lane < lanes; lane++) {
                if (((mask >>> lane) & 1) != 0) {
                    long value = context.get(index()) >>> (lane * size * Byte.SIZE);
                    memory.store(
                            address + (long) size * (little ? lane : lanes - 1 - lane), size, ordered(value, size));
                }
            }
        }

        private int index() {
            return Registers.floating(register).index();
        }

        private long ordered(long value, int size) {
            return little ? Long.reverseBytes(value) >>> (Long.SIZE - size * Byte.SIZE) : value;
        }

        private static void requireAligned(long address, int size) {
            if (address % size != 0) {
                throw new GuestFault(GuestFault.Kind.MISALIGNED, 0, address);
            }
        }
    }
}
